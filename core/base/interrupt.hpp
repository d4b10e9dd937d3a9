#pragma once

namespace lcdrig {

/// From here on, SIGINT, SIGTERM and SIGHUP set a flag and break blocking reads instead of ending
/// the process, so that a bench can be made safe and the results so far reported.
void catch_interrupts();

bool interrupted();

/// Throws an Error once one of those signals has arrived. Long loops call it.
void throw_if_interrupted();

}  // namespace lcdrig
