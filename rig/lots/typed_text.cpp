#include "rig/lots/typed_text.hpp"

#include <glib.h>

#include <algorithm>
#include <memory>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace lcdrig::lots {
namespace {

using GlibText = std::unique_ptr<gchar, decltype(&g_free)>;

std::string checked(std::string_view what, std::string_view typed, int most_characters) {
  const std::string text(trim(typed));
  if (g_utf8_validate_len(text.data(), text.size(), nullptr) == 0) {
    throw Error("the {} is not UTF-8 text. Type it again.", what);
  }
  if (g_utf8_strlen(text.c_str(), -1) > most_characters) {
    throw Error("the {} is longer than {} characters. Shorten it.", what, most_characters);
  }
  for (const char* at = text.c_str(); *at != '\0'; at = g_utf8_find_next_char(at, nullptr)) {
    if (g_unichar_iscntrl(g_utf8_get_char(at)) == 0) continue;
    throw Error("the {} has the control character U+{:04X}. Remove it.", what, g_utf8_get_char(at));
  }
  return GlibText(g_utf8_normalize(text.c_str(), -1, G_NORMALIZE_NFC), g_free).get();
}

}  // namespace

std::string typed_name(std::string_view what, std::string_view text) {
  return checked(what, text, 120);
}

std::string required_name(std::string_view what, std::string_view text) {
  std::string name = typed_name(what, text);
  if (name.empty()) throw Error("the {} is missing. Give it.", what);
  return name;
}

std::string typed_note(std::string_view what, std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(line, [](char c) { return c == '\n' || c == '\r' || c == '\t'; }, ' ');
  return checked(what, line, 1000);
}

bool look_alike(const std::string& a, const std::string& b) {
  const auto plain = [](const std::string& text) {
    if (g_str_is_ascii(text.c_str()) != 0) return lower(text);
    const GlibText narrow(g_utf8_normalize(text.c_str(), -1, G_NORMALIZE_NFKC), g_free);
    return std::string(GlibText(g_utf8_casefold(narrow.get(), -1), g_free).get());
  };
  return plain(a) == plain(b);
}

std::string supplier_key(const std::string& supplier) {
  const GlibText folded(g_utf8_casefold(supplier.c_str(), -1), g_free);
  std::string key;
  for (const char* at = folded.get(); *at != '\0';) {
    const char* next = g_utf8_find_next_char(at, nullptr);
    const gunichar letter = g_utf8_get_char(at);
    if (g_unichar_isspace(letter) == 0 && g_unichar_ispunct(letter) == 0) key.append(at, next);
    at = next;
  }
  return key;
}

}  // namespace lcdrig::lots
