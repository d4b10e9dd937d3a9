#pragma once

#include "drivers/ftdi/channel.hpp"
#include "drivers/instruments.hpp"

namespace lcdrig {

/// The times that FTDI does not specify, as far as a bench could measure them. Each limit has the
/// mean as its typ, and bounds that are fit for a fixture file.
struct MeasuredTimes {
  std::optional<Limit<Duration>> command_time;
  std::optional<Limit<Duration>> byte_gap;
};

/// From the lengths of pulses. The fixture must be powered, with its lines driven at rest and its
/// probes known to be right.
MeasuredTimes time_by_analyser(Channel& channel, Analyser& analyser, const Fixture& fixture);

/// From how long the computer waits for many commands. It moves no pin, and gives nothing where
/// USB or the computer disturbed the result. A delay that goes unnoticed can only make commands
/// look slower, so it never raises the fixture's minimum.
MeasuredTimes time_by_clock(Channel& channel, const Instruments& instruments);

/// A fixture file that extends `base` with these times and, if it is known, the bridge's serial.
std::string calibrated_fixture(const std::string& base, const std::string& serial,
                               const MeasuredTimes& times);

}  // namespace lcdrig
