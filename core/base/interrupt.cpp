#include "core/base/interrupt.hpp"

#include <atomic>
#include <csignal>

#include "core/base/error.hpp"

namespace lcdrig {
namespace {

std::atomic<int> caught_signal{0};

extern "C" void note_signal(int number) { caught_signal = number; }

}  // namespace

void catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = note_signal;
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) sigaction(number, &action, nullptr);
  // A closed pipe must not end the process while a module is powered.
  std::signal(SIGPIPE, SIG_IGN);
}

bool interrupted() { return caught_signal != 0; }

void throw_if_interrupted() {
  if (!interrupted()) return;
  throw Error("interrupted by {} before the end. Run it again for a verdict.",
              caught_signal == SIGINT ? "Ctrl-C" : "a termination signal");
}

}  // namespace lcdrig
