#include "reports/terminal/glass.hpp"

#include <algorithm>
#include <array>

#include "reports/terminal/text.hpp"

namespace lcdrig {
namespace {

constexpr std::string_view black_on_backlight = "38;5;16;48;5;149";
constexpr std::string_view shade = "░";
constexpr int gutter = 2;

struct Picture {
  int width = 0;
  std::vector<std::string> lines;
};

/// One dot wide and two high.
std::string half_block(const DotImage& image, int x, int y) {
  static constexpr std::array blocks{" ", "▀", "▄", "█"};
  const Dot upper = image.at(x, y);
  const Dot lower = image.at(x, y + 1);
  if (upper == Dot::unknown || lower == Dot::unknown) return std::string(shade);
  return blocks[(upper == Dot::on ? 1U : 0U) + (lower == Dot::on ? 2U : 0U)];
}

/// Two dots wide and four high, but never reaching into the next cell.
std::string braille(const DotImage& image, int x, int y) {
  static constexpr std::array bits{0x01, 0x02, 0x04, 0x40, 0x08, 0x10, 0x20, 0x80};
  const int count = (x + 1) % cell_width == 0 ? 4 : 8;
  int pattern = 0;
  for (int i = 0; i < count; ++i) {
    const Dot dot = image.at(x + i / 4, y + i % 4);
    if (dot == Dot::unknown) return std::string(shade);
    if (dot == Dot::on) pattern |= bits[static_cast<std::size_t>(i)];
  }
  // U+2800 plus the pattern, in UTF-8.
  return {'\xE2', static_cast<char>(0xA0 | pattern >> 6), static_cast<char>(0x80 | (pattern & 63))};
}

Picture draw(const DotImage& image, bool colour, int columns) {
  const int cells = image.width / cell_width;
  const bool large = cells * (cell_width + 1) + 3 <= columns;
  const int inner = large ? cells * (cell_width + 1) + 1 : cells * 3 + 2;
  Picture picture{inner + 2, {"┌" + repeated("─", inner) + "┐"}};
  const auto add = [&](const std::string& line) {
    picture.lines.push_back("│" + styled(line, black_on_backlight, colour) + "│");
  };

  for (int y = 0; y < image.height; y += large ? 2 : 4) {
    if (y > 0 && y % cell_height == 0) add(repeated(" ", inner));
    std::string line = " ";
    for (int left = 0; left < image.width; left += cell_width) {
      for (int x = left; x < left + cell_width; x += large ? 1 : 2) {
        line += large ? half_block(image, x, y) : braille(image, x, y);
      }
      if (large) line += ' ';
    }
    add(large ? line : line + ' ');
  }
  picture.lines.push_back("└" + repeated("─", inner) + "┘");
  return picture;
}

Picture labelled(const LabelledGlass& glass, bool colour, int columns) {
  Picture picture = draw(glass.image, colour, columns);
  picture.lines.insert(picture.lines.begin(), printable(glass.label));
  return picture;
}

std::string joined(const Picture& picture) {
  std::string text;
  for (const std::string& line : picture.lines) text += line + '\n';
  return text;
}

}  // namespace

std::string terminal_glass(const DotImage& image, bool colour, int columns) {
  return joined(draw(image, colour, columns));
}

std::string terminal_glasses(const LabelledGlass& first, const LabelledGlass& second, bool colour,
                             int columns) {
  Picture left = labelled(first, colour, columns);
  const Picture right = labelled(second, colour, columns);
  const int label_room = left.width - text_width(left.lines.front());
  if (left.width + gutter + right.width > columns || label_room < 0 ||
      left.lines.size() != right.lines.size()) {
    return joined(left) + joined(right);
  }
  left.lines.front() += repeated(" ", label_room);
  for (std::size_t i = 0; i < left.lines.size(); ++i) {
    left.lines[i] += repeated(" ", gutter) + right.lines[i];
  }
  return joined(left);
}

}  // namespace lcdrig
