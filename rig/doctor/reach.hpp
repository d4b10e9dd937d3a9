#pragma once

#include "core/bench/fixture.hpp"
#include "core/profile/profile.hpp"

namespace lcdrig {

/// A table of the module's limits, with what this bench can say of each. It comes from inspecting
/// a typical simulated unit on a simulated copy of the fixture, so it is what a run would say.
std::string describe_reach(const Fixture& fixture, const Profile& profile);

}  // namespace lcdrig
