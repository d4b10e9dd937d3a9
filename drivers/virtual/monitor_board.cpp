#include "drivers/virtual/monitor_board.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "drivers/virtual/i2c_target.hpp"

namespace lcdrig {

/// An INA226's shunt channel in its triggered mode (TI SBOS547), with some of its legal error.
class MonitorBoard::Monitor final : public I2cTarget {
 public:
  Monitor(MeterSetup setup, std::function<Current()> current)
      : setup_(std::move(setup)), current_(std::move(current)) {}

  void set_time(Duration now) {
    now_ = now;
    if (!done_at_ || now < *done_at_) return;
    done_at_.reset();
    const double volts = current_().si * setup_.shunt.si * (1 + setup_.tolerance / 2) + 4e-6;
    shunt_ = static_cast<int>(std::min(std::round(volts / 2.5e-6), 32767.0));
    ready_ = true;
  }

 private:
  bool is_addressed(std::uint8_t byte) override {
    count_ = 0;
    return byte / 2 == setup_.address;
  }

  void received(std::uint8_t byte) override {
    if (count_++ == 0) pointer_ = byte;
    word_ = (word_ << 8 | byte) & 0xFFFF;
    if (count_ == 3 && pointer_ == 0 && (word_ & 1) != 0) start_conversion();
  }

  void start_conversion() {
    constexpr std::array averages{1, 4, 16, 64, 128, 256, 512, 1024};
    constexpr std::array times{140us, 204us, 332us, 588us, 1100us, 2116us, 4156us, 8244us};
    const auto field = [&](int shift) { return static_cast<std::size_t>(word_ >> shift & 7); };
    done_at_ = now_ + averages.at(field(9)) * times.at(field(3));
    ready_ = false;
  }

  std::uint8_t to_send() override {
    if (count_++ % 2 == 1) return static_cast<std::uint8_t>(word_);
    switch (pointer_) {
      case 0x01: word_ = shunt_; break;
      case 0x06: word_ = std::exchange(ready_, false) ? 0x0008 : 0; break;
      case 0xFE: word_ = 0x5449; break;
      default: word_ = 0;
    }
    return static_cast<std::uint8_t>(word_ >> 8);
  }

  MeterSetup setup_;
  std::function<Current()> current_;
  Duration now_{};
  std::optional<Duration> done_at_;
  bool ready_ = false;
  int shunt_ = 0;
  int pointer_ = 0;
  int word_ = 0;
  int count_ = 0;  ///< Bytes since the address.
};

MonitorBoard::MonitorBoard(const Fixture& fixture, const std::function<Current(Rail)>& current) {
  for (const auto& meter : fixture.meters) {
    if (!meter.second.is_ina226()) continue;
    monitors_.push_back(std::make_unique<Monitor>(
        meter.second, [current, rail = meter.first] { return current(rail); }));
  }
}

MonitorBoard::~MonitorBoard() = default;

void MonitorBoard::drive(Duration now, PinState pins) {
  pins_ = pins;
  for (const auto& monitor : monitors_) {
    monitor->set_time(now);
    monitor->follow(is_active(pins, {tck_pin}, true), is_active(pins, {tdi_pin}, true));
  }
}

bool MonitorBoard::sda() const {
  return is_active(pins_, {tdi_pin}, true) &&
         std::ranges::none_of(monitors_, [](const auto& each) { return each->holds_sda_low(); });
}

std::uint16_t MonitorBoard::sense(Duration /*now*/) {
  PinState seen{static_cast<std::uint16_t>(pins_.levels | ~pins_.outputs)};
  return seen.drive({tdi_pin}, sda()).drive({tdo_pin}, sda()).levels;
}

}  // namespace lcdrig
