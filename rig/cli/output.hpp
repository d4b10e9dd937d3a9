#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

#include "core/record/record.hpp"
#include "rig/cli/command.hpp"

namespace lcdrig {

/// --out and --json.
struct OutputOptions {
  std::string folder;
  bool json = false;

  void declare(Command& command);
};

/// record.json, report.html and junit.xml, each replaced in one step.
void write_reports(const Record& record, const std::filesystem::path& folder);

/// Writes the record's files if a folder was given, prints it, and gives its exit status.
int deliver(const Record& record, const OutputOptions& options);

/// Says what went wrong on standard error and, for --json, on standard output. Gives status 2.
int report_error(std::string_view message, bool json);

/// Whether it is a terminal that shows colour, and NO_COLOR is not set.
bool wants_colour(std::FILE* stream);

/// To standard output. Throws an Error if it cannot be written.
void print(std::string_view text);

}  // namespace lcdrig
