#include "rig/commands/commands.hpp"

namespace lcdrig {

// Not offered yet.
void add_station_command(Command& /*program*/) {}

}  // namespace lcdrig
