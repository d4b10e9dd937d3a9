#include "rig/cli/manual_page.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "core/base/text.hpp"
#include "core/base/version.hpp"

namespace lcdrig {
namespace {

constexpr std::string_view closing_sections = R"(.SH EXIT STATUS
.IP 0
Pass: something was judged, and nothing failed.
.IP 1
Fail: a check failed.
.IP 2
Error: bad arguments, unreadable input, or a fault of the rig.
.IP 3
Incomplete: nothing failed, but there is no ground for a pass.
.SH ENVIRONMENT
.IP LCDRIG_FIXTURE
The fixture to use when none is named.
.IP XDG_DATA_HOME
The lot store is lcdrig/lots.db in this folder, or in ~/.local/share.
.SH SEE ALSO
The manual in /usr/share/doc/lcdrig, which starts at README.md.
)";

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\n' ? "\n\\&" : std::string(1, c);
  }
  return escaped;
}

std::string describe_commands(const CLI::App& parent, const std::string& path) {
  std::string text;
  for (const CLI::App* command : parent.get_subcommands({})) {
    const std::string name = path + " " + command->get_name();
    text += fmt::format(".SS {}\n{}.\n", name, roff(command->get_description()));
    for (const CLI::Option* option : command->get_options()) {
      if (option == command->get_help_ptr()) continue;
      const bool takes_value = option->nonpositional() && option->get_items_expected_max() > 0;
      text += fmt::format(
          ".TP\n\\fB{}\\fR{}\n{}.{}\n",
          roff(option->nonpositional() ? option->get_name() : upper(option->get_name())),
          takes_value ? " \\fI" + option->get_type_name() + "\\fR" : "",
          roff(option->get_description()), option->get_required() ? " Required." : "");
    }
    text += fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command->get_footer()));
    text += describe_commands(*command, name);
  }
  return text;
}

}  // namespace

std::string manual_page(const CLI::App& program) {
  return fmt::format(
      ".TH LCDRIG 1 \"\" \"lcdrig {}\"\n.SH NAME\nlcdrig \\- test rig for character LCD modules\n"
      ".SH SYNOPSIS\n.B lcdrig\n.I COMMAND\n.RI [ OPTION ]...\n.SH DESCRIPTION\n{}\n"
      ".SH COMMANDS\n{}{}",
      program_version(), roff(program.get_description()), describe_commands(program, "lcdrig"),
      closing_sections);
}

}  // namespace lcdrig
