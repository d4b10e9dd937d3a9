#pragma once

#include <condition_variable>
#include <functional>
#include <thread>

#include "core/base/time.hpp"
#include "drivers/sigrok/device.hpp"

struct sr_datafeed_packet;

namespace lcdrig::sigrok {

/// One libsigrok session, on a thread of its own. The sessions of a process take turns.
class Acquisition {
 public:
  struct Hooks {
    /// Called just before the start, with library_lock() held.
    std::function<void()> prepare;
    /// Called inside USB completion with lock() held, so it must be quick.
    std::function<void(const sr_datafeed_packet&)> receive;
  };

  /// Returns once the device has been told to start. Throws an Error if it would not.
  Acquisition(Device& device, Hooks hooks);

  /// Guards whatever Hooks::receive writes.
  std::unique_lock<std::mutex> lock() { return std::unique_lock(mutex_); }

  /// Waits until `done`, which is called with lock() held. False if the device stops first, or
  /// sends nothing for `silence`. Throws an Error on an interrupt, or whatever a hook threw.
  bool wait_until(const std::function<bool()>& done, Duration silence);

 private:
  void run(const std::stop_token& stop);
  void run_session(const std::stop_token& stop);
  void take(const sr_datafeed_packet& packet) noexcept;
  void update(const std::function<void()>& change);

  Device& device_;
  Hooks hooks_;
  std::mutex mutex_;
  std::condition_variable changed_;
  bool started_ = false;
  bool ended_ = false;
  std::int64_t packets_ = 0;
  std::exception_ptr failure_;
  std::jthread thread_;  // Last, so that it is joined before the rest goes.
};

}  // namespace lcdrig::sigrok
