#pragma once

#include <string>

#include "rig/cli/command.hpp"

namespace lcdrig {

/// The man page in roff, made from the same declarations as --help.
std::string manual_page(const CLI::App& program);

}  // namespace lcdrig
