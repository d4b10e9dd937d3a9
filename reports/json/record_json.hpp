#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/record/record.hpp"

namespace lcdrig {

std::string record_to_json(const Record& record);

/// Throws an Error, naming `origin` and the field, if this is not a record that we can read.
Record record_from_json(std::string_view json, std::string_view origin);

Record read_record(const std::filesystem::path& path);

}  // namespace lcdrig
