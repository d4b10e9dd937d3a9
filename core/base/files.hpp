#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace lcdrig {

/// The whole file. Throws an Error if it cannot be read or is longer than `most_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);

/// Replaces the file in one step, making its folder if need be: a reader sees the old content or
/// the new, never a part. Throws an Error that names the cause.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace lcdrig
