#include "reports/terminal/summary.hpp"

#include <algorithm>

#include "core/base/names.hpp"
#include "reports/terminal/text.hpp"
#include "reports/wording/record_text.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t most_occurrences = 3;
constexpr std::string_view bold = "1";

std::string line(std::string_view text) { return printable(text) + '\n'; }

std::string verdict_label(const Record& record, bool colour) {
  static constexpr std::array styles{"1;32", "1;31", "1;35", "1;33"};
  return styled(upper(name_of(record.verdict)), styles[static_cast<std::size_t>(record.verdict)],
                colour) +
         (record.simulated ? " (simulated)" : "") + (record.partial ? " (partial)" : "");
}

std::string heading(const Check& check, bool colour) {
  return fmt::format("{}: {}: {}",
                     styled(check.waived ? "waived" : name_of(check.outcome),
                            check.outcome == Outcome::fail ? "1;31" : "1;33", colour),
                     styled(printable(check.id), bold, colour), line(check.message));
}

std::string finding(const Check& check, bool colour) {
  std::string text = heading(check, colour);
  const std::size_t shown = std::min(check.occurrences.size(), most_occurrences);
  for (std::size_t i = 0; i < shown; ++i) {
    text += line("    " + occurrence_text(check.occurrences[i], check));
  }
  if (shown > 0 && check.count > static_cast<std::int64_t>(shown)) {
    text += fmt::format("    count: {}\n", *check.count);
  }
  for (const auto& [label, fact] : evidence(check)) {
    text += line(fmt::format("    {}: {}", label, fact));
  }
  return text;
}

std::string framed(std::string_view title, const Screen& screen) {
  const int width = screen.codes.empty() ? 0 : static_cast<int>(screen.codes.front().size());
  std::string text =
      fmt::format("{}{}\n┌{}┐\n", title, screen.display_on ? "" : " (the display is switched off)",
                  repeated("─", width));
  for (const std::string& row : screen.rows) text += line(fmt::format("│{}│", row));
  return text + fmt::format("└{}┘\n", repeated("─", width));
}

std::string screens(const Record& record) {
  std::string text = record.screen ? framed("Screen at the end", *record.screen) : "";
  if (record.firmware && record.firmware->slow_screen) {
    text += framed("On a slow but legal module", *record.firmware->slow_screen);
  }
  return text;
}

std::string small_print(const Record& record) {
  std::string text;
  for (const std::string& note : record.notes) text += line("Note: " + note);
  if (record.firmware && record.firmware->slowest_oscillator_khz) {
    text += fmt::format("The slowest oscillator that this driver tolerates is {}.\n",
                        value_text(*record.firmware->slowest_oscillator_khz, "kHz"));
  }
  std::string unseen;
  for (const NotMeasured& item : record.not_measured) {
    unseen += (unseen.empty() ? "Not measured: " : "; ") + item.what;
  }
  if (!unseen.empty()) text += line(unseen + '.');
  for (const std::string& sentence : scope_sentences(record)) text += line(sentence);
  return text;
}

}  // namespace

std::string terminal_summary(const Record& record, bool colour) {
  const std::string verdict = verdict_label(record, colour);
  std::string text = verdict + "  " + line(subject_text(record));
  if (!record.cause.empty()) text += styled(printable(record.cause), bold, colour) + '\n';

  const auto checks = checks_of_note(record);
  std::string undecided;
  for (const Check* check : checks) {
    if (is_finding(*check)) {
      text += '\n' + finding(*check, colour);
    } else {
      undecided += heading(*check, colour);
    }
  }
  for (const std::string& part : {undecided, screens(record)}) {
    if (!part.empty()) text += '\n' + part;
  }
  // A long list pushes the first line out of sight, so the last line gives the verdict again.
  return text + '\n' + small_print(record) + (checks.empty() ? "" : verdict + ": ") +
         tally_text(record) + ".\n";
}

}  // namespace lcdrig
