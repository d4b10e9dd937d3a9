// A USB log comes from someone else's computer. Whatever it holds, replaying it may only give an
// answer or an Error.

#include "drivers/usb/usb_log.hpp"

#include "core/base/error.hpp"
#include "core/bus/trace_timing.hpp"
#include "drivers/usb/log_text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace lcdrig;
  const std::string_view text(reinterpret_cast<const char*>(data), size);

  // The answers alone first, since few mutations of a whole log get as far as one.
  if (const auto bytes = log_text::bytes_in(text)) {
    if (log_text::bytes_in(log_text::of(*bytes)) != bytes) __builtin_trap();
  }
  if (const auto trace = log_text::trace_in(text)) {
    if (log_text::trace_in(log_text::of(*trace)).value().edges != trace->edges) __builtin_trap();
    for (const BusKind bus : {BusKind::parallel, BusKind::i2c, BusKind::spi}) {
      measure_timing(*trace, bus);
    }
  }
  log_text::reading_in(text);

  try {
    const Fixture fixture{.analyser = AnalyserSetup{}, .meters = {{Rail::logic, {}}}};
    const auto replay = replay_usb_log(text, "log", fixture);
    replay->channel(0).reset();
    replay->channel(0).exchange(Bytes{0xAB, 0x87}, 2, 1ms);
    replay->multimeter(Rail::logic)->read(1ms);
    replay->analyser()->start(1ms);
    measure_timing(replay->analyser()->finish(), BusKind::parallel);
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
