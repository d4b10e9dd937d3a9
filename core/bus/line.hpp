#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace lcdrig {

enum class BusKind { parallel, i2c, spi };

constexpr auto names_of(BusKind /*tag*/) {
  return std::to_array<std::string_view>({"parallel", "i2c", "spi"});
}

/// A module's signals. `sda` is also SPI's SI, and `vdd` is the supply seen as a logic level.
enum class Line { db0, db1, db2, db3, db4, db5, db6, db7, rs, rw, e, scl, sda, csb, reset, vdd };

constexpr auto names_of(Line /*tag*/) {
  return std::to_array<std::string_view>({"db0", "db1", "db2", "db3", "db4", "db5", "db6", "db7",
                                          "rs", "rw", "e", "scl", "sda", "csb", "reset", "vdd"});
}

/// One bit for each Line, so the low byte is the data bus. Holds levels, or a set of lines.
using Lines = std::uint32_t;

constexpr Lines bit(Line line) { return Lines{1} << static_cast<unsigned>(line); }
constexpr bool has(Lines lines, Line line) { return (lines & bit(line)) != 0; }
constexpr Lines with(Lines lines, Line line, bool level) {
  return level ? lines | bit(line) : lines & ~bit(line);
}
constexpr std::uint8_t data_of(Lines lines) { return static_cast<std::uint8_t>(lines); }

inline constexpr Lines data_lines = 0xFF;

}  // namespace lcdrig
