#include "reports/html/report.hpp"

#include "core/base/names.hpp"
#include "core/record/decision.hpp"
#include "reports/html/figures.hpp"
#include "reports/wording/record_text.hpp"

namespace lcdrig {
namespace {

/// Of a longer series of screens, this many are drawn from each end.
constexpr std::size_t screens_from_each_end = 18;

View sentence_view(const std::string& text) { return View().text("text", text); }

View fact_view(const Fact& fact) {
  return View().text("label", fact.label).text("text", fact.text);
}

View check_view(const Check& check) {
  View view;
  view.text("id", check.id)
      .text("outcome", name_of(check.waived ? Outcome::warn : check.outcome))
      .text("badge", check.waived ? "waived" : name_of(check.outcome))
      .text("message", check.message)
      .text("source", check.source)
      .text("measured", measured_text(check))
      .text("limit", limit_text(check));
  if (check.measured && (check.min || check.max)) view.child("gauge", gauge_view(check));
  return view;
}

View finding_view(const Check& check) {
  std::vector<Fact> facts = evidence(check);
  if (check.count > 1) facts.push_back({"count", std::to_string(*check.count)});
  return check_view(check)
      .list("evidence", facts, fact_view)
      .list("maps", cells_views(check.cells))
      .list("occurrences", check.occurrences, [&](const Occurrence& occurrence) {
        View view = sentence_view(occurrence_text(occurrence, check));
        if (occurrence.waveform) view.child("waveform", waveform_view(*occurrence.waveform));
        return view;
      });
}

View limit_view(const RecordedLimit& limit) {
  const auto bound = [&](const auto& value) { return value ? value_text(*value, limit.unit) : ""; };
  return View()
      .text("title", limit.title)
      .text("min", bound(limit.min))
      .text("typ", bound(limit.typ))
      .text("max", bound(limit.max))
      .text("source", limit.source);
}

View sighting_view(const Sighting& sighting) {
  return glass_view(sighting.expected)
      .text("pattern", sighting.pattern)
      .text("question", sighting.question)
      .text("answer", sighting.answer)
      .text("answered_by", sighting.answered_by);
}

void add_firmware(View& page, const FirmwareFacts& firmware) {
  if (firmware.slow_screen) page.child("slow_screen", glass_view(*firmware.slow_screen));
  const auto& screens = firmware.screens;
  std::vector<View> views;
  for (std::size_t i = 0; i < screens.size(); ++i) {
    if (i >= screens_from_each_end && i + screens_from_each_end < screens.size()) continue;
    views.push_back(glass_view(screens[i].screen)
                        .text("caption", fmt::format("{} of {}, at {}", i + 1, screens.size(),
                                                     instant_text(screens[i].time_ns))));
  }
  page.list("screens", views).flag("screens_left_out", views.size() < screens.size());
}

void add_checks(View& page, const Record& record) {
  std::vector<View> findings;
  for (const Check* check : checks_of_note(record)) {
    if (is_finding(*check)) findings.push_back(finding_view(*check));
  }
  std::vector<View> sweeps;
  for (const Check& check : record.checks) {
    if (!check.sweep.empty()) sweeps.push_back(check_view(check).child("sweep", sweep_view(check)));
  }
  page.list("findings", findings).list("sweeps", sweeps).list("checks", record.checks, check_view);
}

}  // namespace

std::string html_report(const Record& record) {
  View page;
  page.text("title", record.job == Job::firmware ? "Firmware check" : "Module inspection")
      .text("subject", subject_text(record))
      .text("verdict", name_of(record.verdict))
      .text("cause", record.cause)
      .flag("simulated", record.simulated)
      .flag("rig_error", record.verdict == Verdict::error)
      .text("tally", tally_text(record))
      .text("decision_rule", decision_rule)
      .text("version", record.version)
      .list("scope", scope_sentences(record), sentence_view)
      .list("notes", record.notes, sentence_view)
      .list("provenance", provenance(record), fact_view)
      .list("sightings", record.sightings, sighting_view)
      .list("limits", record.limits, limit_view)
      .list("not_measured", record.not_measured,
            [](const NotMeasured& item) { return fact_view({item.what, item.why}); });
  add_checks(page, record);
  if (record.screen) page.child("screen", glass_view(*record.screen));
  if (record.firmware) add_firmware(page, *record.firmware);
  return page.render("html/report.mustache");
}

}  // namespace lcdrig
