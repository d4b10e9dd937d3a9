#include "core/base/version.hpp"

#include <fmt/chrono.h>

#include <ctime>

namespace lcdrig {

std::string program_version() { return LCDRIG_VERSION; }

std::string utc_now() { return fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))); }

}  // namespace lcdrig
