#include "core/lcd/dots.hpp"

#include <algorithm>

#include "core/lcd/font.hpp"

namespace lcdrig {
namespace {

/// The rows of one cell, each of which may be unknown.
using Pattern = std::array<Cell, cell_height>;

constexpr std::uint8_t full_row = 0x1F;

Pattern pattern_of(const Screen& screen, Cell code) {
  Pattern pattern;
  if (code && is_cgram_code(*code)) {
    const std::size_t first = *code % 8U * pattern.size();
    for (std::size_t y = 0; y < pattern.size() && first + y < screen.cgram.size(); ++y) {
      pattern[y] = screen.cgram[first + y];
    }
  } else if (const auto glyph = code ? rom_glyph(screen.rom, *code) : std::nullopt) {
    std::ranges::copy(*glyph, pattern.begin());
  }
  return pattern;
}

Pattern shown_pattern(const Screen& screen, std::size_t row, std::size_t column) {
  const auto& codes = screen.codes[row];
  Pattern pattern = pattern_of(screen, column < codes.size() ? codes[column] : Cell{});
  const auto& cursor = screen.cursor;
  if (cursor && cursor->row == static_cast<int>(row) + 1 &&
      cursor->column == static_cast<int>(column) + 1) {
    if (cursor->underline) pattern.back() = full_row;
    if (cursor->blink) pattern.fill(full_row);
  }
  return pattern;
}

void draw_row(DotImage& image, int left, int y, Cell row) {
  for (int x = 0; x < cell_width; ++x) {
    Dot dot = Dot::unknown;
    if (row) dot = (*row >> (cell_width - 1 - x) & 1) != 0 ? Dot::on : Dot::off;
    image.set(left + x, y, dot);
  }
}

}  // namespace

DotImage draw_dots(const Screen& screen) {
  const std::size_t rows = screen.codes.size();
  const std::size_t columns = rows == 0 ? 0 : screen.codes.front().size();
  DotImage image{static_cast<int>(columns) * cell_width, static_cast<int>(rows) * cell_height,
                 std::vector(rows * columns * cell_width * cell_height, Dot::off)};
  if (!screen.display_on) return image;

  const int stretch = screen.double_height ? 2 : 1;
  for (std::size_t column = 0; column < columns; ++column) {
    Pattern pattern;
    for (int y = 0; y < image.height; ++y) {
      const auto line = static_cast<std::size_t>(y / stretch);
      if (line % cell_height == 0) pattern = shown_pattern(screen, line / cell_height, column);
      draw_row(image, static_cast<int>(column) * cell_width, y, pattern[line % cell_height]);
    }
  }
  return image;
}

}  // namespace lcdrig
