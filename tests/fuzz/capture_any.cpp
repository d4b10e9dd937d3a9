#include "drivers/avr/avr_program.hpp"
#include "tests/fuzz/capture_input.hpp"

/// Whole files of any format: the detection, the zip layer, Logic 2's binary and AVR programs.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace lcdrig;
  const std::string path = fuzz::file_with(fuzz::as_text(data, size));
  fuzz::read_through([&] { return open_capture(path); });
  try {
    if (read_avr_program(path).flash.empty()) std::abort();
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
