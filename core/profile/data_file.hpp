#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/profile/table.hpp"

namespace lcdrig {

/// A kind of TOML file, and the folder under fixtures/ that holds the built-in ones.
struct DataKind {
  std::string_view noun;
  std::string_view folder;
};

struct DataFile {
  Table table;
  std::string name;              ///< The built-in name, or the file's stem.
  std::filesystem::path folder;  ///< Where the paths inside it start from.
};

std::vector<std::string> builtin_names(const DataKind& kind);

/// Opens a built-in name, or a path from `folder`. Throws an Error for an unknown name, an
/// unreadable file, or a `format` from a later release.
DataFile open_data_file(const DataKind& kind, std::string_view name_or_path,
                        const std::filesystem::path& folder = {});

/// `file` and the files that it `extends`, the most basic first.
std::vector<DataFile> with_bases(const DataKind& kind, DataFile file);

}  // namespace lcdrig
