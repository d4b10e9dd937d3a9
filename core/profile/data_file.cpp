#include "core/profile/data_file.hpp"

#include "core/base/embedded.hpp"
#include "core/base/files.hpp"

namespace lcdrig {
namespace {

constexpr int current_format = 1;
constexpr std::size_t largest_file = 256 * 1024;
constexpr std::size_t deepest_chain = 8;

DataFile checked(DataFile file) {
  if (file.table.integer("format", 1, 1'000'000).value_or(1) > current_format) {
    file.table.reject("format", "this file is for a later lcdrig. Upgrade the program.");
  }
  return file;
}

}  // namespace

std::vector<std::string> builtin_names(const DataKind& kind) {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : builtin_data()) {
    const std::filesystem::path path(file.path);
    if (path.parent_path() == kind.folder && path.extension() == ".toml") {
      names.push_back(path.stem().string());
    }
  }
  std::ranges::sort(names);
  return names;
}

DataFile open_data_file(const DataKind& kind, std::string_view name_or_path,
                        const std::filesystem::path& folder) {
  const std::vector<std::string> names = builtin_names(kind);
  for (const std::string& name : names) {
    if (!same_name(name, trim(name_or_path))) continue;
    const std::string path = fmt::format("{}/{}.toml", kind.folder, name);
    return checked({Table::parse(*find_embedded(builtin_data(), path), path), name, {}});
  }

  const std::filesystem::path path = folder / name_or_path;
  std::error_code ignored;
  const bool meant_as_path = name_or_path.find_first_of("./") != std::string_view::npos;
  if (!meant_as_path && !std::filesystem::is_regular_file(path, ignored)) {
    throw Error("unknown {} \"{}\". {} The path of a TOML file also works.", kind.noun,
                name_or_path, suggestion(name_or_path, names));
  }
  return checked({Table::parse(read_file(path, largest_file), path.string()), path.stem().string(),
                  path.parent_path()});
}

std::vector<DataFile> with_bases(const DataKind& kind, DataFile file) {
  std::vector<DataFile> chain{std::move(file)};
  while (chain.front().table.has("extends")) {
    const DataFile& derived = chain.front();
    if (chain.size() == deepest_chain) {
      derived.table.reject(
          "extends", fmt::format("more than {} files deep, or a loop. Shorten it.", deepest_chain));
    }
    auto base = derived.table.parsed("extends", [&](std::string_view name) {
      return open_data_file(kind, name, derived.folder);
    });
    chain.insert(chain.begin(), *std::move(base));
  }
  return chain;
}

}  // namespace lcdrig
