#pragma once

#include <algorithm>

#include "core/bus/edge_sink.hpp"
#include "core/bus/interval.hpp"

namespace lcdrig {

/// One pulse of E, and how the other lines moved around it.
struct Strobe {
  /// When some lines took their levels and when they left them: `never` if they did not move
  /// between this pulse and its neighbour.
  struct Window {
    Duration settled = never;
    Duration left = never;
  };

  Duration previous_rise = never;
  Duration rise{};
  Duration fall{};
  Window address;
  Window high_nibble;
  Window low_nibble;
  Lines levels = 0;
  bool began_high = false;  ///< E was high when the capture began, so `rise` is not an edge.
  /// Before this pulse the bus rested on a value that no pulse latched.
  bool follows_unlatched = false;

  [[nodiscard]] bool rs() const { return has(levels, Line::rs); }
  [[nodiscard]] bool is_read() const { return has(levels, Line::rw); }
  [[nodiscard]] unsigned nibble() const { return data_of(levels) >> 4U; }
  [[nodiscard]] Duration width() const { return fall - rise; }
};

/// Calls `visit(interval, from, to)` for each row of the timing table that the pulse shows
/// (HD44780U p58). `to` comes before `from` where the edges are in the wrong order.
template <class Visit>
void for_each_interval(const Strobe& strobe, bool eight_bit, const Visit& visit) {
  const auto measure = [&](Interval interval, Duration from, Duration to) {
    if (from != never && to != never) visit(interval, from, to);
  };
  const Duration rise = strobe.began_high ? never : strobe.rise;
  Strobe::Window data = strobe.high_nibble;
  if (eight_bit) {
    const Strobe::Window& low = strobe.low_nibble;
    data.settled = std::max(data.settled, low.settled);
    if (data.left == never || (low.left != never && low.left < data.left)) data.left = low.left;
  }
  measure(Interval::e_cycle, strobe.previous_rise, rise);
  measure(Interval::e_width, rise, strobe.fall);
  measure(Interval::address_setup, strobe.address.settled, rise);
  measure(Interval::address_hold, strobe.fall, strobe.address.left);
  if (strobe.is_read()) {
    if (data.settled >= strobe.rise) measure(Interval::read_delay, rise, data.settled);
    measure(Interval::read_hold, strobe.fall, data.left);
  } else {
    measure(Interval::data_setup, data.settled, strobe.fall);
    measure(Interval::data_hold, strobe.fall, data.left);
  }
}

}  // namespace lcdrig
