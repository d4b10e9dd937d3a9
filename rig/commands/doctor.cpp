#include "rig/commands/commands.hpp"

namespace lcdrig {

// Not offered yet.
void add_doctor_command(Command& /*program*/) {}

}  // namespace lcdrig
