#include "rig/cli/run_options.hpp"
#include "rig/commands/commands.hpp"

namespace lcdrig {

void add_run_command(Command& program) {
  const auto module = std::make_shared<std::string>();
  const auto options = std::make_shared<RunOptions>();
  Command command = program.subcommand(
      "run", "Inspect one module", "lcdrig run --module hzy-h1602b --fixture virtual --out out/");
  command.option("--module", *module, "A built-in module or a TOML file", Need::required);
  options->declare(command);
  command.option("--replay-usb", options->request.usb_replay,
                 "Take the instruments' answers from a file of --log-usb");
  command.action([module, options] {
    const Profile profile = load_profile(*module, supply_for(options->fixture(), options->supply));
    return deliver(inspect_at_terminal(profile, *options), options->output);
  });
}

}  // namespace lcdrig
