#include "reports/terminal/summary.hpp"

#include "core/base/names.hpp"

namespace lcdrig {

std::string terminal_summary(const Record& record, bool colour) {
  std::string text;
  for (const Check& check : record.checks) {
    text += fmt::format("{:9} {:28} {}\n", name_of(check.outcome), check.id, check.message);
  }
  if (record.screen) {
    for (const std::string& row : record.screen->rows) text += fmt::format("|{}|\n", row);
  }
  const std::string verdict = upper(name_of(record.verdict));
  return text + fmt::format("{}{} {}\n",
                            colour ? fmt::format("\x1b[1m{}\x1b[0m", verdict) : verdict,
                            record.simulated ? " (simulated)" : "", record.cause);
}

}  // namespace lcdrig
