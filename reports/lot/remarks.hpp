#pragma once

#include <string>
#include <vector>

#include "core/lot/acceptance.hpp"

namespace lcdrig::lots {

/// What whoever signs the report must know besides the counts, the gravest first.
std::vector<std::string> remarks(const Acceptance& report);

/// A figure to four significant digits, without an exponent.
std::string figure_text(double value);

}  // namespace lcdrig::lots
