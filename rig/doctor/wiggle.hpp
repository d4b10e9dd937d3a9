#pragma once

#include "core/bench/bench.hpp"
#include "drivers/ftdi/channel.hpp"
#include "rig/doctor/finding.hpp"

namespace lcdrig {

// Each finds the fixture powered and its lines driven at rest, and leaves it so. One line moves at
// a time, so E and R/W are never high together and a module in the socket never drives the bus.

/// Whether each bridge pin reaches the level that it is driven to, and AD2 hears its line.
RigFindings check_bridge_pins(Channel& channel, const Fixture& fixture);

/// Whether each probe is on the line that the fixture file says.
RigFindings check_probes(Channel& channel, Analyser& analyser, const Fixture& fixture);

/// What each probe of an analyser sees of a board that lcdrig does not drive.
RigFindings watch_probes(Analyser& analyser, const AnalyserSetup& setup);

/// `pins` with this one driven the other way. A released pin rests high.
PinState flipped(PinState pins, Pin pin);

/// The times at which `line` changes.
std::vector<Duration> changes_of(const Trace& trace, Line line);

}  // namespace lcdrig
