#pragma once

#include <cstdint>
#include <vector>

#include "core/lcd/screen.hpp"

namespace lcdrig {

inline constexpr int cell_width = 5;
inline constexpr int cell_height = 8;

/// `unknown` covers a cell whose code, CGRAM rows or ROM glyph we do not know.
enum class Dot : std::uint8_t { off, on, unknown };

/// The dots of a whole glass, with no gaps between cells. x and y count from 0 at the top left.
struct DotImage {
  int width = 0;
  int height = 0;
  std::vector<Dot> dots;

  [[nodiscard]] Dot at(int x, int y) const { return dots.at(index(x, y)); }
  void set(int x, int y, Dot dot) { dots.at(index(x, y)) = dot; }

  friend bool operator==(const DotImage&, const DotImage&) = default;

 private:
  [[nodiscard]] std::size_t index(int x, int y) const {
    const int position = y * width + x;
    return static_cast<std::size_t>(position);
  }
};

/// Draws CGRAM glyphs exactly and ROM glyphs as likenesses. A blinking cursor is drawn as the
/// full block that it alternates with.
DotImage draw_dots(const Screen& screen);

}  // namespace lcdrig
