#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "drivers/ftdi/transport.hpp"

namespace lcdrig::emulator {

/// The bench's time. It follows the wall clock, and skips ahead where nobody could tell.
class BenchClock {
 public:
  [[nodiscard]] Duration now() const {
    return std::chrono::steady_clock::now() - start_ + skipped_;
  }
  void skip_to(Duration time) { skipped_ += std::max(Duration{}, time - now()); }

  bool may_skip = true;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Duration skipped_{};
};

/// A bulk transfer that the host has submitted.
struct Transfer {
  int endpoint = 0;
  std::size_t size = 0;
  Bytes data;                 ///< All that is to be sent, or what has been received so far.
  std::size_t sent = 0;       ///< How much of it the device has taken.
  std::optional<int> status;  ///< 0 or a negative errno, once it has ended.
};

using Transfers = std::deque<std::shared_ptr<Transfer>>;

/// The oldest that has not ended, or null.
inline Transfer* oldest(Transfers& queue) {
  while (!queue.empty() && queue.front()->status) queue.pop_front();
  return queue.empty() ? nullptr : queue.front().get();
}

struct VendorRequest {
  int request;
  int value;
  int index;
  Bytes data;
};

struct Identity {
  int vendor;
  int product;
  int release;
  std::string maker;
  std::string name;
  std::string serial;
  std::vector<std::vector<int>> endpoints;  ///< For each interface.
  std::string kernel_driver;                ///< What is bound to it when it is plugged in.
  bool high_speed = true;
  bool held = false;  ///< By another program.
  bool permitted = true;
};

/// What is behind a USB device's descriptors. It does everything inside the host's own calls, and
/// never loses data by being late, so a busy machine only makes a test slower.
class Device {
 public:
  explicit Device(Identity its_identity) : identity(std::move(its_identity)) {}
  virtual ~Device() = default;

  /// The reply, or nothing to stall.
  virtual std::optional<Bytes> control(const VendorRequest& request) = 0;
  virtual void submit(std::shared_ptr<Transfer> transfer) = 0;
  /// The host is about to cancel it.
  virtual void last_chance(Transfer& /*transfer*/) {}
  /// Ends whichever transfers are due.
  virtual void advance() = 0;

  Identity identity;
  bool unplugged = false;
};

}  // namespace lcdrig::emulator
