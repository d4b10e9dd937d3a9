#pragma once

#include <string>
#include <vector>

#include "core/record/record.hpp"
#include "reports/wording/check_text.hpp"

/// How every report words a whole record.
namespace lcdrig {

/// "hzy-h1602b, serial 0042", or "boot.sr against hd44780-16x2".
std::string subject_text(const Record& record);

/// "41 passed, 1 failed, 2 warnings, 0 undecided, 3 skipped".
std::string tally_text(const Record& record);

/// Sentences that bound the verdict: a partial run, and whether anybody saw the glass.
std::vector<std::string> scope_sentences(const Record& record);

/// How slow a module the firmware can drive. Empty if that is not known.
std::string oscillator_sentence(const Record& record);

/// The checks whose ids start with one word, such as "timing".
struct CheckGroup {
  std::string name;
  std::vector<const Check*> checks;
  Outcome outcome = Outcome::skipped;  ///< The gravest. A waived check counts as a warning.
  std::string tally;                   ///< "4 passed, 1 failed", without the counts that are 0.
};

/// In the order in which each first appears.
std::vector<CheckGroup> check_groups(const Record& record);

/// When, with what and on what the record was made.
std::vector<Fact> provenance(const Record& record);

/// The checks that need attention, the gravest first: findings, then what is undecided.
std::vector<const Check*> checks_of_note(const Record& record);

}  // namespace lcdrig
