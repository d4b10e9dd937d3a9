#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/bus/edge_sink.hpp"

namespace lcdrig {

/// A PCF8574 that drives a 4-bit bus from I2C.
struct Backpack {
  /// Which of P0 to P7 drives each line. DB5 to DB7 follow DB4, and the spare pin is the backlight.
  struct Pins {
    unsigned rs = 0;
    unsigned rw = 1;
    unsigned e = 2;
    unsigned db4 = 4;
  };

  unsigned address = 0x27;
  Pins pins;

  static constexpr Lines lines = high_nibble_lines | address_lines | bit(Line::e);

  [[nodiscard]] Lines levels(std::uint8_t port) const;
  /// "RS=P0, R/W=P1, E=P2, DB4-DB7=P4-P7".
  [[nodiscard]] std::string pins_text() const;
};

/// The devices on an I2C bus whose traffic is that of a backpack with one of the usual pin orders.
/// Given an `address`, it gives that one, with the order that fits best.
std::vector<Backpack> find_backpacks(std::span<const Edge> edges, std::optional<unsigned> address);

}  // namespace lcdrig
