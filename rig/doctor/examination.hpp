#pragma once

#include <functional>

#include "rig/doctor/calibrate.hpp"
#include "rig/doctor/finding.hpp"

namespace lcdrig {

using Tell = std::function<void(const RigFindings&)>;

/// Synchronises the bridge, powers the socket, tests the meters, pins and probes, times the
/// bridge, and leaves the fixture safe. Findings are told as they come. Throws an Error if an
/// instrument fails.
MeasuredTimes examine_fixture(const Fixture& fixture, Instruments& instruments, const Tell& tell);

/// Whether the fixture file's calibration covers what was measured.
RigFindings judge_calibration(const Calibration& stated, const MeasuredTimes& times);

}  // namespace lcdrig
