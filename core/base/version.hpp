#pragma once

#include <string>

namespace lcdrig {

std::string program_version();

/// The calendar time, as "2026-01-30T14:06:09Z".
std::string utc_now();

}  // namespace lcdrig
