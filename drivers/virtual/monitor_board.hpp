#pragma once

#include <functional>
#include <memory>

#include "drivers/virtual/board.hpp"

namespace lcdrig {

/// What hangs on an FT2232H's second channel: the INA226s and the backlight's switch.
class MonitorBoard final : public Board {
 public:
  /// `current` says what flows in a rail at present.
  MonitorBoard(const Fixture& fixture, const std::function<Current(Rail)>& current);
  ~MonitorBoard() override;

  void drive(Duration now, PinState pins) override;
  std::uint16_t sense(Duration now) override;
  [[nodiscard]] bool listens_to_clock() const override { return true; }

  [[nodiscard]] bool is_on(Pin pin) const { return is_active(pins_, pin, false); }

 private:
  class Monitor;

  [[nodiscard]] bool sda() const;

  std::vector<std::unique_ptr<Monitor>> monitors_;
  PinState pins_;
};

}  // namespace lcdrig
