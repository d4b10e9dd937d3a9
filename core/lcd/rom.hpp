#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace lcdrig {

/// Character ROMs. Sitronix's 0A is Hitachi's A00.
enum class Rom { rom_0a, rom_0b, rom_0d, rom_0e, rom_a02 };

constexpr auto names_of(Rom /*tag*/) {
  return std::to_array<std::string_view>({"0A", "0B", "0D", "0E", "A02"});
}

/// Codes 00-07 show the CGRAM glyphs, and 08-0F repeat them.
constexpr bool is_cgram_code(std::uint8_t code) { return code < 0x10; }

/// The ROM's character for a code, in UTF-8: a space where it is blank, and nothing where we have
/// no source for it.
std::optional<std::string_view> rom_character(Rom rom, std::uint8_t code);

/// The codes that show `text`. Throws an Error that names a character which the ROM lacks.
std::vector<std::uint8_t> encode_text(Rom rom, std::string_view text);

}  // namespace lcdrig
