#pragma once

#include <memory>

#include "drivers/ftdi/transport.hpp"
#include "drivers/usb/bridges.hpp"

struct ftdi_context;

namespace lcdrig {

/// One channel of a real bridge. libftdi opens and configures it, but the data goes through libusb:
/// libftdi's reads never time out, and carry on after an error that has lost replies.
/// Each port has a libusb context of its own, so that ports may be used on different threads.
class FtdiPort final : public Transport {
 public:
  /// Throws an Error if it cannot be opened, or is held by another program.
  FtdiPort(const Bridge& bridge, int channel);

  void reset() override;
  Bytes exchange(std::span<const std::uint8_t> commands, std::size_t reply_size,
                 Duration run_time) override;

 private:
  [[noreturn]] void fail(std::string_view what_happened);

  // Closing leaves the pins as they are. The kernel's serial driver is not given the channel back,
  // because a serial port drives three of them high.
  std::unique_ptr<ftdi_context, void (*)(ftdi_context*)> ftdi_;
  std::string name_;
  int failures_in_a_row_ = 0;
  std::string last_failure_;
};

}  // namespace lcdrig
