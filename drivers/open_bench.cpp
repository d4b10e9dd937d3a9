#include "drivers/open_bench.hpp"

#include "drivers/ftdi/ina226.hpp"

namespace lcdrig {

OpenBench::OpenBench(const Fixture& fixture, Instruments& instruments)
    : bus_(fixture, instruments.channel(0)), bench_{fixture, bus_, instruments.analyser()} {
  if (fixture.uses_second_channel()) {
    PinState dark;
    if (fixture.backlight_switch) dark.drive(*fixture.backlight_switch, false);
    second_channel_.emplace(instruments.channel(1), fixture.calibration, dark);
  }
  if (fixture.backlight_switch) bench_.backlight = this;
  for (const auto& [rail, setup] : fixture.meters) {
    if (setup.is_ina226()) monitors_.push_back(std::make_unique<Ina226>(*second_channel_, setup));
    bench_.meters[rail] = setup.is_ina226() ? monitors_.back().get() : instruments.multimeter(rail);
  }
}

void OpenBench::set(bool on) {
  Stream stream = second_channel_->stream();
  stream.apply(stream.pins().drive(*bench_.fixture.backlight_switch, on));
  second_channel_->run(std::move(stream));
}

bool OpenBench::make_safe() noexcept {
  const bool unpowered = bus_.channel().make_safe();
  return (!second_channel_ || second_channel_->make_safe()) && unpowered;
}

std::int64_t OpenBench::round_trips() {
  return bus_.channel().round_trips() + (second_channel_ ? second_channel_->round_trips() : 0);
}

}  // namespace lcdrig
