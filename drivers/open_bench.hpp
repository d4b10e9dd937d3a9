#pragma once

#include <memory>

#include "drivers/ftdi/mpsse_bus.hpp"
#include "drivers/instruments.hpp"

namespace lcdrig {

/// A fixture's instruments, brought to their safe state and ready for suites. It leaves them in
/// that state again when it goes. `fixture` and `instruments` must outlive it.
class OpenBench final : private Switch {
 public:
  /// Throws an Error if an instrument does not answer.
  OpenBench(const Fixture& fixture, Instruments& instruments);

  Bench& bench() { return bench_; }
  /// The pins of the module's bus themselves, for testing the fixture.
  Channel& channel() { return bus_.channel(); }

  /// E low, the bus released, backlight and supply off. False if the bridge cannot be reached.
  bool make_safe() noexcept;

  [[nodiscard]] std::int64_t round_trips();

 private:
  void set(bool on) override;

  MpsseBus bus_;
  std::optional<Channel> second_channel_;
  std::vector<std::unique_ptr<Meter>> monitors_;
  Bench bench_;
};

}  // namespace lcdrig
