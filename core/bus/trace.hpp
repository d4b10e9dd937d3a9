#pragma once

#include <vector>

#include "core/bus/line.hpp"
#include "core/profile/quantity.hpp"

namespace lcdrig {

/// The levels of all lines from `time` on.
struct Edge {
  Duration time;
  Lines levels;

  friend bool operator==(const Edge&, const Edge&) = default;
};

/// A capture that is short enough to hold in memory.
struct Trace {
  Lines probed = 0;
  Frequency sample_rate;
  std::vector<Edge> edges;  ///< The first is at time 0; each later one changes something.
  Duration length{};
};

}  // namespace lcdrig
