#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/lcd/controller.hpp"
#include "core/lcd/glass.hpp"

namespace lcdrig {

/// Rows and columns count from 1.
struct Cursor {
  int row = 1;
  int column = 1;
  bool underline = false;
  bool blink = false;

  friend bool operator==(const Cursor&, const Cursor&) = default;
};

/// What a glass holds, with all that is needed to draw it.
struct Screen {
  /// CGRAM glyphs read as ⓪ to ⑦, an unknown cell as ░, and a code with no known character as �.
  std::vector<std::string> rows;
  std::vector<std::vector<Cell>> codes;
  Rom rom = Rom::rom_0a;
  std::vector<Cell> cgram;
  bool display_on = true;      ///< If not, the rows give what would show, and no dot is lit.
  bool double_height = false;  ///< ST7032: the first row's codes fill both rows.
  std::optional<Cursor> cursor;

  friend bool operator==(const Screen&, const Screen&) = default;
};

/// The DDRAM address on view at a position, counted from 0. Nothing where one-line mode leaves
/// that part of the glass undriven.
std::optional<int> shown_address(const Controller& controller, const Glass& glass, int row,
                                 int column);

Screen screen_of(const Controller& controller, const Glass& glass);

/// How one cell reads in Screen::rows.
std::string cell_text(Rom rom, Cell code);

}  // namespace lcdrig
