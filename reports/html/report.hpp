#pragma once

#include <string>

#include "core/record/record.hpp"

namespace lcdrig {

/// One page with no scripts, which needs no other file.
std::string html_report(const Record& record);

}  // namespace lcdrig
