#include "rig/check/start_command.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

#include "core/base/error.hpp"

namespace lcdrig {

StartCommand::StartCommand(std::string command) : command_(std::move(command)) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
  // A group of its own, so that what the shell starts can be ended with it.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  std::string shell = "/bin/sh";
  std::string option = "-c";
  const std::array<char*, 4> arguments{shell.data(), option.data(), command_.data(), nullptr};
  const int error =
      posix_spawn(&child_, shell.c_str(), &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw Error("cannot run --start \"{}\": {}.", command_, std::strerror(error));
}

StartCommand::~StartCommand() {
  if (child_ != 0) kill(-child_, SIGTERM);
}

bool StartCommand::has_ended() {
  int status = 0;
  if (child_ == 0) return true;
  if (waitpid(child_, &status, WNOHANG) == 0) return false;
  child_ = 0;
  if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return true;
  throw Error(
      "--start \"{}\" failed with {} {}, so the firmware may not have run. Try it by itself.",
      command_, WIFEXITED(status) ? "status" : "signal",
      WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
}

}  // namespace lcdrig
