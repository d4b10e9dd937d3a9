#pragma once

#include <memory>

#include "drivers/virtual/virtual_bench.hpp"
#include "rig/runner/inspection.hpp"

namespace lcdrig {

struct Connection {
  std::unique_ptr<Instruments> instruments;
  VirtualBench* simulation = nullptr;  ///< What lies behind them, if the fixture is simulated.
};

/// Reaches the fixture's instruments, and moves no pin. A missing one is an Error: there is no
/// falling back on the virtual bench.
Connection connect(const Fixture& fixture, const Profile& profile,
                   const InspectionRequest& request);

}  // namespace lcdrig
