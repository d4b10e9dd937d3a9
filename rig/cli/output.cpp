#include "rig/cli/output.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "core/base/error.hpp"
#include "core/base/files.hpp"
#include "reports/json/record_json.hpp"
#include "reports/terminal/summary.hpp"

namespace lcdrig {

void OutputOptions::declare(Command& command) {
  command.option("--out", folder, "Write record.json, report.html and junit.xml to this folder")
      .flag("--json", json, "Print the record as JSON, and nothing else");
}

int deliver(const Record& record, const OutputOptions& options) {
  if (!options.folder.empty()) {
    write_file(std::filesystem::path(options.folder) / "record.json", record_to_json(record));
  }
  const bool colour = isatty(STDOUT_FILENO) != 0 && std::getenv("NO_COLOR") == nullptr;
  print(options.json ? record_to_json(record) : terminal_summary(record, colour));
  if (record.verdict == Verdict::error) report_error(record.cause, false);
  return static_cast<int>(record.verdict);
}

int report_error(std::string_view message, bool json) {
  std::fputs(fmt::format("lcdrig: {}\n", message).c_str(), stderr);
  if (json) std::fputs(record_to_json({.cause = std::string(message)}).c_str(), stdout);
  return static_cast<int>(Verdict::error);
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Error("cannot write to standard output: {}.", std::strerror(errno));
  }
}

}  // namespace lcdrig
