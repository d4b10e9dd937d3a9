#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/lcd/rom.hpp"

namespace lcdrig {

/// Whether DDRAM has this address: 00-27 and 40-67 in two-line mode, otherwise 00-4F.
constexpr bool is_ddram_address(int address, bool two_lines) {
  if (address < 0) return false;
  return two_lines ? address < 0x68 && address % 0x40 < 40 : address < 80;
}

/// How a module's character positions are wired to DDRAM. Rows and columns count from 0 here.
struct Glass {
  int columns = 0;
  int rows = 0;
  /// The first address of each run of positions, in reading order. The runs are of equal length:
  /// one for each row, or two where a 16x1 is wired as 8x2.
  std::vector<int> addresses;
  Rom rom = Rom::rom_0a;

  [[nodiscard]] int run_length() const {
    return columns * rows / static_cast<int>(addresses.size());
  }

  /// With no display shift.
  [[nodiscard]] int address_at(int row, int column) const;

  /// Whether the controller must be set to N=1.
  [[nodiscard]] bool needs_two_lines() const;

  /// Why this cannot be a real glass, with the remedy.
  [[nodiscard]] std::optional<std::string> problem() const;
};

}  // namespace lcdrig
