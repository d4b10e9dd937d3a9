#pragma once

#include <map>

#include "core/bus/interval.hpp"
#include "core/bus/trace.hpp"

namespace lcdrig {

/// One row of a timing table, as sampled over a whole trace.
struct IntervalSpread {
  Duration shortest{};
  Duration shortest_at{};
  Duration longest{};
  Duration longest_at{};
  std::int64_t count = 0;
};

struct TraceTiming {
  std::map<Interval, IntervalSpread> intervals;  ///< Only those that occurred.
  std::int64_t transfers = 0;  ///< E strobes, SPI bytes, or I2C bytes with their addresses.
};

/// Measures what a host applied. The trace starts with the bus idle, and every frame counts.
TraceTiming measure_timing(const Trace& trace, BusKind bus);

}  // namespace lcdrig
