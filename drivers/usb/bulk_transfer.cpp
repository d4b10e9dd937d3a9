#include "drivers/usb/bulk_transfer.hpp"

#include <new>

#include "drivers/usb/patience.hpp"

namespace lcdrig {

BulkTransfer::BulkTransfer(libusb_context* context, libusb_device_handle* device, int endpoint)
    : context_(context), transfer_(libusb_alloc_transfer(0)) {
  if (transfer_ == nullptr) throw std::bad_alloc();
  libusb_fill_bulk_transfer(transfer_, device, static_cast<unsigned char>(endpoint), nullptr, 0,
                            on_end, this, 0);
}

// The kernel gives back every transfer that is cancelled, even once the device has gone.
BulkTransfer::~BulkTransfer() {
  if (under_way_) libusb_cancel_transfer(transfer_);
  while (under_way_) handle_events();
  libusb_free_transfer(transfer_);
}

void BulkTransfer::submit(Bytes buffer) {
  buffer_ = std::move(buffer);
  transfer_->buffer = buffer_.data();
  transfer_->length = static_cast<int>(buffer_.size());
  transfer_->actual_length = 0;
  error_ = libusb_submit_transfer(transfer_);
  under_way_ = error_ == LIBUSB_SUCCESS;
}

std::span<const std::uint8_t> BulkTransfer::transferred() const {
  return std::span(buffer_).first(static_cast<std::size_t>(transfer_->actual_length));
}

void BulkTransfer::handle_events() {
  timeval most{0, std::chrono::microseconds(Patience::poll).count()};
  libusb_handle_events_timeout_completed(context_, &most, nullptr);
}

void BulkTransfer::on_end(libusb_transfer* transfer) {
  auto& self = *static_cast<BulkTransfer*>(transfer->user_data);
  self.under_way_ = false;
  switch (transfer->status) {
    case LIBUSB_TRANSFER_COMPLETED: self.error_ = LIBUSB_SUCCESS; break;
    case LIBUSB_TRANSFER_NO_DEVICE: self.error_ = LIBUSB_ERROR_NO_DEVICE; break;
    case LIBUSB_TRANSFER_STALL: self.error_ = LIBUSB_ERROR_PIPE; break;
    default: self.error_ = LIBUSB_ERROR_IO;
  }
}

}  // namespace lcdrig
