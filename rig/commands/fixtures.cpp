#include "core/base/error.hpp"
#include "core/bench/fixture.hpp"
#include "rig/cli/output.hpp"
#include "rig/commands/commands.hpp"

namespace lcdrig {

void add_fixtures_command(Command& program) {
  program.subcommand("fixtures", "List the built-in fixtures", "lcdrig fixtures").action([] {
    for (const std::string& name : builtin_fixtures()) {
      print(fmt::format("{:16} {}\n", name, load_fixture(name).title));
    }
    return 0;
  });
}

}  // namespace lcdrig
