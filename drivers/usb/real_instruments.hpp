#pragma once

#include <memory>

#include "drivers/instruments.hpp"

namespace lcdrig {

/// Opens the bridge, analyser and multimeters that the fixture names, and moves no pin. Throws an
/// Error that says what it looked for if one is missing, forbidden or in use.
std::unique_ptr<Instruments> open_instruments(const Fixture& fixture);

}  // namespace lcdrig
