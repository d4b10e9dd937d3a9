#pragma once

#include <string>

#include "core/lcd/dots.hpp"

namespace lcdrig {

/// The glass in a frame, dot by dot, in lines that each end with a newline. Half blocks draw it
/// where they fit in `columns`, and braille otherwise. Unknown dots are shaded.
std::string terminal_glass(const DotImage& image, bool colour, int columns = 100);

struct LabelledGlass {
  std::string label;
  DotImage image;
};

/// Side by side where both fit in `columns`, and otherwise one above the other.
std::string terminal_glasses(const LabelledGlass& first, const LabelledGlass& second, bool colour,
                             int columns = 100);

}  // namespace lcdrig
