#pragma once

#include "core/bench/bench.hpp"
#include "drivers/ftdi/channel.hpp"

namespace lcdrig {

/// A current monitor on a channel's I2C pins (TI SBOS547).
class Ina226 final : public Meter {
 public:
  /// Throws an Error if no INA226 answers at the setup's address.
  Ina226(Channel& channel, MeterSetup setup);

  CurrentReading read(Duration window) override;

 private:
  Channel& channel_;
  MeterSetup setup_;
};

}  // namespace lcdrig
