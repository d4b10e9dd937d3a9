#include "reports/json/record_json.hpp"
#include "rig/cli/output.hpp"
#include "rig/commands/commands.hpp"

namespace lcdrig {
namespace {

struct ReportOptions {
  std::string record;
  OutputOptions output;
};

}  // namespace

void add_report_command(Command& program) {
  const auto options = std::make_shared<ReportOptions>();
  Command command =
      program.subcommand("report", "Make a saved record's reports again; exits with its verdict",
                         "lcdrig report out/record.json --out again/");
  command.option("record", options->record, "A record.json", Need::required);
  options->output.declare(command);
  command.action([options] { return deliver(read_record(options->record), options->output); });
}

}  // namespace lcdrig
