#include "drivers/ftdi/mpsse_bus.hpp"

#include "drivers/ftdi/compiler.hpp"

namespace lcdrig {
namespace {

std::optional<std::uint16_t> open_drain_pins(const Fixture& fixture) {
  if (fixture.chip != Chip::ft232h) return std::nullopt;
  return fixture.bus == BusKind::i2c ? Pin{tdi_pin}.mask() : std::uint16_t{0};
}

}  // namespace

PinState safe_pins(const Fixture& fixture) {
  PinState pins;
  for (const auto& [control, pin] : fixture.wiring.controls) {
    if (control != Control::sense) pins.drive(pin, false);
  }
  if (fixture.bus != BusKind::parallel) return pins;
  for (const Line line : {Line::e, Line::rs, Line::rw})
    pins.drive(fixture.wiring.lines.at(line), false);
  return pins;
}

MpsseBus::MpsseBus(const Fixture& fixture, Transport& transport)
    : fixture_(fixture),
      channel_(transport, fixture.calibration, safe_pins(fixture), open_drain_pins(fixture)) {}

Replies MpsseBus::run(const BusProgram& program) {
  Stream stream = channel_.stream();
  const auto compile = fixture_.bus == BusKind::parallel ? compile_parallel : compile_serial;
  const std::vector<ReplyDecoder> decoders = compile(program, fixture_, stream);
  const Bytes bytes = channel_.run(std::move(stream));
  Replies replies;
  for (const ReplyDecoder& decode : decoders) decode(bytes, replies);
  return replies;
}

}  // namespace lcdrig
