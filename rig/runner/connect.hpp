#pragma once

#include <memory>

#include "drivers/usb/usb_log.hpp"
#include "drivers/virtual/virtual_bench.hpp"
#include "rig/runner/inspection.hpp"

namespace lcdrig {

struct Connection {
  std::unique_ptr<Instruments> instruments;
  VirtualBench* simulation = nullptr;  ///< What lies behind them, if the fixture is simulated.
  const LoggedInstruments* log = nullptr;
  std::string replayed;  ///< The USB log that stands in for them, if any.

  /// Says in the record that it is a replay, or that its log is not whole.
  void annotate(Record& record) const;
};

/// Reaches the fixture's instruments, and moves no pin. A missing one is an Error: there is no
/// falling back on the virtual bench.
Connection connect(const Fixture& fixture, const Profile& profile,
                   const InspectionRequest& request);

}  // namespace lcdrig
