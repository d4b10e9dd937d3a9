#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "core/lcd/instruction.hpp"

namespace lcdrig {

/// A byte of RAM, or nothing where its content is not known.
using Cell = std::optional<std::uint8_t>;

enum class Ram { ddram, cgram, icon };

/// A controller's registers and RAM, and what each whole transfer does to them. It knows nothing
/// of pins or time. A new one is in the power-on state (HD44780U p23; ST7032 p28).
struct Controller {
  explicit Controller(Family of_family = Family::hd44780);

  Instruction write_instruction(std::uint8_t code);
  void write_data(std::uint8_t value);
  /// Gives the data register, then steps the address and fetches the next byte.
  Cell read_data();

  /// The byte that the address counter points at.
  Cell& selected_cell();
  /// Loads the data register, as setting an address does.
  void prefetch() { data_register = selected_cell(); }

  /// Where a DDRAM address lies among the 80 bytes, in the present line mode.
  [[nodiscard]] std::size_t ddram_index(int ddram_address) const;

  Family family;
  std::array<Cell, 80> ddram;  ///< Use ddram_index().
  std::array<Cell, 64> cgram;
  std::array<Cell, 16> icons;
  Ram selected = Ram::ddram;
  int address = 0;
  Cell data_register;

  bool eight_bit = true;
  bool two_lines = false;
  bool tall_font = false;
  bool increment = true;
  bool entry_shift = false;
  bool display_on = false;
  bool cursor_on = false;
  bool blink_on = false;
  int display_shift = 0;  ///< Positions to the left, from 0 to 79.

  // The ST7032 alone has these.
  bool extended_table = false;
  bool quarter_bias = false;
  bool icons_on = false;
  bool booster_on = false;
  bool follower_on = false;
  int frame_rate = 4;     ///< F2..0
  int follower_gain = 2;  ///< Rab2..0
  int contrast = 0x20;

 private:
  void select(Ram ram, int new_address);
  void step_address(bool forwards);
  void shift_display(bool left) { display_shift = (display_shift + (left ? 1 : 79)) % 80; }
};

}  // namespace lcdrig
