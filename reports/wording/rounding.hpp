#pragma once

#include <string>

#include "core/record/check.hpp"

namespace lcdrig {

/// With at most `places` decimals, no trailing zeros and no exponent.
std::string decimal_text(double value, int places);

/// The check with its figures rounded for reading: the uncertainty to two significant digits, the
/// value to match, and the limits to four. More are kept where fewer would move the value, or an
/// end of its uncertainty, on to or across a limit.
Check rounded_for_reading(const Check& check);

}  // namespace lcdrig
