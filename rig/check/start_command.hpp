#pragma once

#include <sys/types.h>

#include <string>

namespace lcdrig {

/// The user's shell command that flashes or resets the target. It runs beside the capture, with its
/// output on standard error, and is ended if the capture ends first.
class StartCommand {
 public:
  explicit StartCommand(std::string command);
  ~StartCommand();
  StartCommand(const StartCommand&) = delete;
  StartCommand& operator=(const StartCommand&) = delete;

  /// Does not wait. Throws an Error if the command has failed.
  bool has_ended();

 private:
  std::string command_;
  pid_t child_ = 0;
};

}  // namespace lcdrig
