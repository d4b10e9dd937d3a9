#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>

namespace lcdrig {

/// A file built into the program by cmake/Embed.cmake.
struct EmbeddedFile {
  std::string_view path;
  std::string_view content;
};

/// The data under fixtures/, by paths such as "modules/1602a.toml".
std::span<const EmbeddedFile> builtin_data();

inline std::optional<std::string_view> find_embedded(std::span<const EmbeddedFile> files,
                                                     std::string_view path) {
  const auto found = std::ranges::find(files, path, &EmbeddedFile::path);
  if (found == files.end()) return std::nullopt;
  return found->content;
}

}  // namespace lcdrig
