#pragma once

#include "rig/runner/inspection.hpp"

namespace lcdrig {

/// The requested fixture, wired and supplied for this module. Throws an Error if the request
/// contradicts it, or if it would overdrive the module.
Fixture fixture_for(const Profile& profile, const InspectionRequest& request);

}  // namespace lcdrig
