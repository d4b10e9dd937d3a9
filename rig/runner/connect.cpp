#include "rig/runner/connect.hpp"

#include "drivers/usb/real_instruments.hpp"
#include "drivers/virtual/faults.hpp"

namespace lcdrig {

Connection connect(const Fixture& fixture, const Profile& profile,
                   const InspectionRequest& request) {
  if (!fixture.simulated) return {open_instruments(fixture)};
  Specimen specimen = good_specimen(profile, fixture.bus, request.seed);
  for (const std::string& fault : request.faults) add_fault(specimen, fault);
  auto bench = std::make_unique<VirtualBench>(fixture, std::move(specimen));
  VirtualBench* const simulation = bench.get();
  return {std::move(bench), simulation};
}

}  // namespace lcdrig
