#pragma once

#include <optional>
#include <string>

#include "core/bench/fixture.hpp"

namespace lcdrig {

/// Why a bridge cannot work a bus through this wiring, with the remedy.
std::optional<std::string> wiring_problem(const Wiring& wiring, BusKind bus);

}  // namespace lcdrig
