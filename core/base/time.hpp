#pragma once

#include <chrono>
#include <cstdint>

namespace lcdrig {

using namespace std::chrono_literals;

/// Every interval, and every instant on a bus. Reaches 106 days.
using Duration = std::chrono::duration<std::int64_t, std::pico>;

constexpr std::int64_t whole_ns(Duration time) {
  return std::chrono::round<std::chrono::nanoseconds>(time).count();
}

constexpr Duration scaled(Duration time, double factor) {
  return std::chrono::round<Duration>(time * factor);
}

constexpr double ratio(Duration a, Duration b) {
  return static_cast<double>(a.count()) / static_cast<double>(b.count());
}

/// How many whole steps it takes to cover `time`.
constexpr std::int64_t steps_covering(Duration time, Duration step) {
  return (time + step - Duration{1}) / step;
}

}  // namespace lcdrig
