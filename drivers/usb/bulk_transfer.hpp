#pragma once

#include <libusb.h>

#include "drivers/ftdi/transport.hpp"

namespace lcdrig {

/// One asynchronous transfer on a bulk endpoint. It is cancelled if it goes while under way.
class BulkTransfer {
 public:
  BulkTransfer(libusb_context* context, libusb_device_handle* device, int endpoint);
  ~BulkTransfer();
  BulkTransfer(const BulkTransfer&) = delete;
  BulkTransfer& operator=(const BulkTransfer&) = delete;

  /// Sends `buffer`, or receives at most its size. It has no timeout of its own.
  void submit(Bytes buffer);

  [[nodiscard]] bool under_way() const { return under_way_; }
  /// LIBUSB_SUCCESS, or how the last submit() failed or ended.
  [[nodiscard]] int error() const { return error_; }
  [[nodiscard]] std::span<const std::uint8_t> transferred() const;

  /// Lets any transfer of this context end, waiting for no longer than Patience::poll.
  void handle_events();

 private:
  static void LIBUSB_CALL on_end(libusb_transfer* transfer);

  libusb_context* context_;
  libusb_transfer* transfer_;
  Bytes buffer_;
  bool under_way_ = false;
  int error_ = LIBUSB_SUCCESS;
};

}  // namespace lcdrig
