#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/bench/fixture.hpp"

namespace lcdrig {

/// An FTDI device that is plugged in.
struct Bridge {
  std::string model;
  std::optional<Chip> chip;  ///< Nothing for a model that cannot run a fixture.
  std::string serial;        ///< Empty if it has none, or may not be opened.
  std::uint8_t bus = 0;
  std::uint8_t address = 0;
  bool permitted = true;
  std::string unfit;  ///< Why it cannot run a fixture, with the remedy. Empty if it can.

  /// "FT232H FT4ZK1Q2", or its place on the bus if it has no serial number.
  [[nodiscard]] std::string name() const;
  /// "/dev/bus/usb/001/004".
  [[nodiscard]] std::string node() const;
};

/// Changes nothing in them, so they may be in use.
std::vector<Bridge> list_bridges();

/// The one that the fixture means. Throws an Error that says what was looked for and what was
/// found, unless there is exactly one and it can be used.
Bridge choose_bridge(const Fixture& fixture, const std::vector<Bridge>& plugged_in);

}  // namespace lcdrig
