#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace lcdrig {

/// Controllers that share an instruction set. The ST7066U is of the HD44780 family.
enum class Family { hd44780, st7032 };

constexpr auto names_of(Family /*tag*/) {
  return std::to_array<std::string_view>({"hd44780", "st7032"});
}

/// The rows of the instruction tables.
enum class Instruction {
  undefined,  ///< 0x00 is in no table.
  clear,
  home,
  entry_mode,
  display_control,
  shift,
  function_set,
  set_cgram_address,
  set_ddram_address,
  write_data,
  read_data,
  // The ST7032's second table, selected by IS=1.
  bias,
  set_icon_address,
  power_control,
  follower_control,
  contrast,
};

constexpr Instruction decode_instruction(std::uint8_t code, bool extended_table = false) {
  if (code >= 0x80) return Instruction::set_ddram_address;
  if (extended_table) {
    switch (code >> 4) {
      case 1: return Instruction::bias;
      case 4: return Instruction::set_icon_address;
      case 5: return Instruction::power_control;
      case 6: return Instruction::follower_control;
      case 7: return Instruction::contrast;
      default: break;
    }
  }
  if (code >= 0x40) return Instruction::set_cgram_address;
  if (code >= 0x20) return Instruction::function_set;
  if (code >= 0x10) return Instruction::shift;
  if (code >= 0x08) return Instruction::display_control;
  if (code >= 0x04) return Instruction::entry_mode;
  if (code >= 0x02) return Instruction::home;
  return code == 0x01 ? Instruction::clear : Instruction::undefined;
}

/// Instruction codes and their bits (HD44780U p24-25; ST7032 p20).
namespace op {

inline constexpr unsigned clear = 0x01;
inline constexpr unsigned home = 0x02;

inline constexpr unsigned entry_mode = 0x04;
inline constexpr unsigned increment = 0x02;    ///< I/D
inline constexpr unsigned entry_shift = 0x01;  ///< S

inline constexpr unsigned display_control = 0x08;
inline constexpr unsigned display_on = 0x04;  ///< D
inline constexpr unsigned cursor_on = 0x02;   ///< C
inline constexpr unsigned blink_on = 0x01;    ///< B

inline constexpr unsigned shift = 0x10;
inline constexpr unsigned whole_display = 0x08;  ///< S/C
inline constexpr unsigned right = 0x04;          ///< R/L

inline constexpr unsigned function_set = 0x20;
inline constexpr unsigned eight_bit = 0x10;       ///< DL
inline constexpr unsigned two_lines = 0x08;       ///< N
inline constexpr unsigned tall_font = 0x04;       ///< F; DH on the ST7032
inline constexpr unsigned extended_table = 0x01;  ///< IS

inline constexpr unsigned set_cgram_address = 0x40;
inline constexpr unsigned set_ddram_address = 0x80;
inline constexpr unsigned busy_flag = 0x80;  ///< In a status read.

inline constexpr unsigned bias = 0x10;
inline constexpr unsigned quarter_bias = 0x08;  ///< BS
inline constexpr unsigned set_icon_address = 0x40;
inline constexpr unsigned power_control = 0x50;
inline constexpr unsigned icons_on = 0x08;    ///< Ion
inline constexpr unsigned booster_on = 0x04;  ///< Bon
inline constexpr unsigned follower_control = 0x60;
inline constexpr unsigned follower_on = 0x08;  ///< Fon
inline constexpr unsigned contrast = 0x70;

}  // namespace op

/// The ST7032's I2C address, and the bits of its control byte (ST7032 p10-13).
inline constexpr unsigned st7032_address = 0x3E;
inline constexpr unsigned control_continues = 0x80;  ///< Co
inline constexpr unsigned control_data = 0x40;       ///< RS

}  // namespace lcdrig
