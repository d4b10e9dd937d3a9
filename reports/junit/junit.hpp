#pragma once

#include <string>

#include "core/record/record.hpp"

namespace lcdrig {

/// One test case for each check; an undecided one is skipped. A verdict other than `pass` that no
/// failed check accounts for adds the case "verdict", so that the file is never green without it.
std::string junit_xml(const Record& record);

}  // namespace lcdrig
