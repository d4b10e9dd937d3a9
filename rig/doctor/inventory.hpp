#pragma once

#include "rig/doctor/finding.hpp"

namespace lcdrig {

/// The bridges and analysers that are plugged in, and whether each can be used. It moves no pin:
/// a bridge may belong to something else, such as a JTAG probe.
RigFindings list_instruments();

}  // namespace lcdrig
