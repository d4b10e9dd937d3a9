#include "core/lcd/rom.hpp"

#include <algorithm>
#include <bit>

#include "core/base/names.hpp"

namespace lcdrig {
namespace {

using CodePage = std::array<std::string_view, 256>;

constexpr std::string_view ascii =
    " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`"
    "abcdefghijklmnopqrstuvwxyz{|}~";
constexpr std::string_view sixteen_blanks = "                ";
constexpr std::string_view katakana =
    " ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ";

// Blocks that ST7032-0D (ST7032 p62) and 0B (ST7066 p11) share, at different codes.
constexpr std::string_view symbols = "⌠⌡∞∇↵↑↓→←┌┐└┘·®©™†§¶ΓΔΘΛΞΠΣΥΦΨΩα";
constexpr std::string_view accented = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜñÑªº¿";
constexpr std::string_view western = "áíóú¢£¥₧ƒ¡ÃãÕõØø˙¨˚`´½¼×÷≤≥«»≠√‾";

std::string_view first_character(std::string_view text) {
  const int length = std::max(1, std::countl_one(static_cast<unsigned char>(text.front())));
  return text.substr(0, static_cast<std::size_t>(length));
}

void place(CodePage& page, std::size_t code, std::string_view characters) {
  for (; !characters.empty(); ++code) {
    page.at(code) = first_character(characters);
    characters.remove_prefix(page[code].size());
  }
}

CodePage ascii_page() {
  CodePage page{};
  place(page, 0x20, ascii);
  return page;
}

CodePage japanese_page() {
  CodePage page = ascii_page();
  place(page, 0x5C, "¥");
  place(page, 0x7E, "→←");
  place(page, 0xA0, katakana);
  return page;
}

// HD44780U p17, ST7066 p10.
CodePage page_0a() {
  CodePage page = japanese_page();
  for (const std::size_t code : {0x10U, 0x80U, 0x90U}) place(page, code, sixteen_blanks);
  place(page, 0xE0, "αäβεμσρg√ jˣ¢£ñöpqθ∞ΩüΣπ y千万円÷ █");
  page[0xE9] = "⁻¹";
  page[0xF8] = "x̄";
  return page;
}

// ST7066 p11. Outside the shared blocks, the names are those that the RPLCD library gives.
CodePage page_0b() {
  CodePage page = ascii_page();
  place(page, 0x10, "±≡");
  place(page, 0x1A, "≈∫");
  place(page, 0x1E, "²³");
  place(page, 0x7F, "⌂");
  place(page, 0x80, accented);
  place(page, 0xA0, western);
  place(page, 0xC0, symbols);
  place(page, 0xE0, "βγδεζηθικλμνξπρστυχψω▼▶◀");
  return page;
}

// ST7032 p62.
CodePage page_0d() {
  CodePage page = japanese_page();
  place(page, 0x00, symbols);
  place(page, 0x80, accented);
  place(page, 0xE0, western);
  return page;
}

// The 1602A's table is garbled. It shows ASCII, but not at the codes where ROMs tend to differ.
CodePage page_0e() {
  CodePage page = ascii_page();
  page[0x5C] = page[0x7E] = "";
  return page;
}

// HD44780U p18, as the RPLCD library names it. It has no name for B4.
CodePage page_a02() {
  CodePage page = ascii_page();
  place(page, 0x10, "▶◀“”⇈⇊●↵↑↓→←≤≥▲▼");
  place(page, 0x7F, "⌂");
  place(page, 0x80, "БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ⍾θΩδ∞♥ε∩");
  place(page, 0xA0, "‖¡¢£¤¥¦§ƒ©ª«ЮЯ®´°±²³");
  place(page, 0xB5, "μ¶·ω¹º»¼½¾¿");
  place(page, 0xC0, "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ΦÙÚÛÜÝÞß");
  place(page, 0xE0, "àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ");
  return page;
}

const CodePage& page_of(Rom rom) {
  static const std::array pages{page_0a(), page_0b(), page_0d(), page_0e(), page_a02()};
  return pages.at(static_cast<std::size_t>(rom));
}

/// Characters that people type for a glyph which the ROM files under another name.
std::string_view stand_in(Rom rom, std::string_view character) {
  if (character == "°" && rom != Rom::rom_a02) return rom == Rom::rom_0a ? "ﾟ" : "˚";
  if (character == "\u2126") return "\u03A9";
  return character == "\u00B5" ? "\u03BC" : character;
}

}  // namespace

std::optional<std::string_view> rom_character(Rom rom, std::uint8_t code) {
  const std::string_view character = page_of(rom)[code];
  if (character.empty()) return std::nullopt;
  return character;
}

std::vector<std::uint8_t> encode_text(Rom rom, std::string_view text) {
  const CodePage& page = page_of(rom);
  std::vector<std::uint8_t> codes;
  while (!text.empty()) {
    const std::string_view character = first_character(text);
    const std::string_view wanted = stand_in(rom, character);
    // ASCII first: some of its characters recur, and blanks abound.
    const auto* found = std::find(page.begin() + 0x20, page.end(), wanted);
    if (found == page.end()) found = std::find(page.begin() + 0x10, page.end(), wanted);
    if (found == page.end()) {
      throw Error("character ROM {} has no \"{}\" that we know of. Use another character.",
                  name_of(rom), character);
    }
    codes.push_back(static_cast<std::uint8_t>(found - page.begin()));
    text.remove_prefix(character.size());
  }
  return codes;
}

}  // namespace lcdrig
