#pragma once

#include <string>

#include "core/record/record.hpp"

namespace lcdrig {

/// The record for a person at a terminal, starting with its verdict and cause.
std::string terminal_summary(const Record& record, bool colour);

}  // namespace lcdrig
