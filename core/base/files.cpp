#include "core/base/files.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "core/base/error.hpp"

namespace lcdrig {
namespace {

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, Close>;

bool write_durably(const std::filesystem::path& path, std::string_view content) {
  const File file(std::fopen(path.c_str(), "wb"));
  return file && std::fwrite(content.data(), 1, content.size(), file.get()) == content.size() &&
         std::fflush(file.get()) == 0 && fsync(fileno(file.get())) == 0;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t most_bytes) {
  const File file(std::fopen(path.c_str(), "rb"));
  std::string content;
  std::array<char, 65536> block{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    content.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (content.size() > most_bytes) {
      throw Error("{} is larger than the limit of {} KiB for this kind of file. Check its name.",
                  path.string(), most_bytes / 1024);
    }
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw Error("cannot read {}: {}. Check the path.", path.string(), std::strerror(errno));
  }
  return content;
}

void write_file(const std::filesystem::path& path, std::string_view content) {
  std::error_code error;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  const std::filesystem::path draft = fmt::format("{}.{}.part", path.string(), gettid());
  if (!error && !write_durably(draft, content)) error.assign(errno, std::generic_category());
  if (!error) std::filesystem::rename(draft, path, error);
  if (!error) return;

  std::error_code ignored;
  std::filesystem::remove(draft, ignored);
  throw Error("cannot write {}: {}. Choose a writable folder with free space.", path.string(),
              error.message());
}

}  // namespace lcdrig
