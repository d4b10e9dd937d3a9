#include "core/lcd/font.hpp"

#include <map>

#include "core/base/embedded.hpp"
#include "core/base/names.hpp"

namespace lcdrig {
namespace {

using Font = std::map<std::string_view, Glyph>;

std::vector<std::string_view> words(std::string_view line) {
  auto found = split(line, ' ');
  std::erase(found, "");
  return found;
}

Font read_font() {
  auto lines = split(find_embedded(builtin_data(), "fonts/likeness-5x8.txt").value(), '\n');
  std::erase_if(lines, [](auto line) { return line.empty() || line.starts_with("//"); });

  Font font{{" ", Glyph{}}};
  for (std::size_t block = 0; block < lines.size(); block += 1 + cell_height) {
    const auto names = words(lines[block]);
    for (std::size_t y = 0; y < cell_height; ++y) {
      const auto rows = words(lines.at(block + 1 + y));
      for (std::size_t i = 0; i < names.size(); ++i) {
        std::uint8_t& row = font[names[i]][y];
        for (const char dot : rows.at(i)) row = static_cast<std::uint8_t>(row * 2 + (dot == '#'));
      }
    }
  }
  return font;
}

}  // namespace

std::optional<Glyph> rom_glyph(Rom rom, std::uint8_t code) {
  static const Font font = read_font();
  const auto character = rom_character(rom, code);
  if (!character) return std::nullopt;
  const auto own_form = font.find(fmt::format("{}:{:02X}", name_of(rom), code));
  return own_form != font.end() ? own_form->second : font.at(*character);
}

}  // namespace lcdrig
