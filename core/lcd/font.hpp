#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "core/lcd/dots.hpp"

namespace lcdrig {

/// Rows from the top, with the leftmost dot in bit 4, as in CGRAM.
using Glyph = std::array<std::uint8_t, cell_height>;

/// A likeness of what the ROM shows for a code. Nothing where we have no source for it.
std::optional<Glyph> rom_glyph(Rom rom, std::uint8_t code);

}  // namespace lcdrig
