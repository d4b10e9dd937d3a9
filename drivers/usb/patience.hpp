#pragma once

#include <algorithm>

#include "core/base/time.hpp"

namespace lcdrig {

/// A deadline for a device that is polled every `poll`. It counts only the time in which this
/// process was running to listen, so a busy or suspended computer is not taken for a dead device.
class Patience {
 public:
  static constexpr std::chrono::milliseconds poll{20};

  explicit Patience(Duration allowed) : allowed_(allowed) {}

  /// The device has shown a sign of life.
  void renew() { waited_ = {}; }

  bool has_run_out() {
    const auto now = std::chrono::steady_clock::now();
    waited_ += std::min<std::chrono::nanoseconds>(now - asked_, 2 * poll);
    asked_ = now;
    return waited_ > allowed_;
  }

 private:
  Duration allowed_;
  Duration waited_{};
  std::chrono::steady_clock::time_point asked_ = std::chrono::steady_clock::now();
};

}  // namespace lcdrig
