#pragma once

#include <optional>
#include <string>

#include "rig/cli/output.hpp"
#include "rig/runner/inspection.hpp"

namespace lcdrig {

/// The options that `run` and `lot test` share: all of `run`'s but --module.
struct RunOptions {
  InspectionRequest request;
  std::string supply;
  bool visual = false;
  std::string answers;
  std::optional<long long> seed;
  std::optional<long long> repeat;
  OutputOptions output;

  void declare(Command& command);

  /// --fixture, or LCDRIG_FIXTURE. Throws an Error if neither is set.
  [[nodiscard]] std::string fixture() const;
};

/// Inspects with progress, and the inspector's questions, on the terminal.
Inspection inspect_at_terminal(const Profile& profile, const RunOptions& options);

/// Like write_reports() for a record, with capture.sr too.
void write_reports(const Inspection& inspection, const std::filesystem::path& folder);

/// Like deliver() for a record, and writes capture.sr too.
int deliver(const Inspection& inspection, const OutputOptions& options);

}  // namespace lcdrig
