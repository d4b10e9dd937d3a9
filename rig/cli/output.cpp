#include "rig/cli/output.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "core/base/error.hpp"
#include "core/base/files.hpp"
#include "reports/html/report.hpp"
#include "reports/json/record_json.hpp"
#include "reports/junit/junit.hpp"
#include "reports/terminal/summary.hpp"
#include "reports/terminal/text.hpp"

namespace lcdrig {

void OutputOptions::declare(Command& command) {
  command.option("--out", folder, "Write record.json, report.html and junit.xml to this folder")
      .flag("--json", json, "Print the record as JSON, and nothing else");
}

void write_reports(const Record& record, const std::filesystem::path& folder) {
  const std::string html = html_report(record);
  const std::string junit = junit_xml(record);
  write_file(folder / "record.json", record_to_json(record));
  write_file(folder / "junit.xml", junit);
  write_file(folder / "report.html", html);
}

int deliver(const Record& record, const OutputOptions& options) {
  // A folder that cannot be written must not cost the result, which is printed all the same.
  std::optional<std::string> unwritten;
  try {
    if (!options.folder.empty()) write_reports(record, options.folder);
  } catch (const Error& error) {
    unwritten = error.what();
  }
  print(options.json ? record_to_json(record) : terminal_summary(record, wants_colour(stdout)));
  if (unwritten) return report_error(*unwritten, false);

  if (!options.folder.empty() && !options.json) {
    const auto page = std::filesystem::path(options.folder) / "report.html";
    print(fmt::format("Report: {}\n", printable(page.string())));
  }
  const bool cause_was_seen = !options.json && isatty(STDOUT_FILENO) != 0;
  if (record.verdict == Verdict::error && !cause_was_seen) report_error(record.cause, false);
  return static_cast<int>(record.verdict);
}

bool wants_colour(std::FILE* stream) {
  const auto setting = [](const char* name) -> std::string_view {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
  };
  return isatty(fileno(stream)) != 0 && setting("NO_COLOR").empty() && setting("TERM") != "dumb";
}

int report_error(std::string_view message, bool json) {
  std::fputs(fmt::format("lcdrig: {}\n", printable(message)).c_str(), stderr);
  if (json) std::fputs(record_to_json({.cause = std::string(message)}).c_str(), stdout);
  return static_cast<int>(Verdict::error);
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Error("cannot write to standard output: {}.", std::strerror(errno));
  }
}

}  // namespace lcdrig
