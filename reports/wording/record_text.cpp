#include "reports/wording/record_text.hpp"

#include <algorithm>

#include "core/base/names.hpp"

namespace lcdrig {
namespace {

std::string length_text(std::int64_t time_ns) {
  const auto time = static_cast<double>(time_ns);
  return time < 1e9 ? value_text(time / 1e6, "ms") : value_text(time / 1e9, "s");
}

void add_bench(std::vector<Fact>& facts, const BenchFacts& bench) {
  facts.insert(
      facts.end(),
      {{"Fixture", bench.fixture},
       {"Instruments", bench.instruments},
       {"Calibration", bench.calibration},
       {"Bench time",
        fmt::format("{} in {}; the module itself needs {}", length_text(bench.time_ns),
                    counted(bench.round_trips, "USB round trip"), length_text(bench.floor_ns))}});
}

void add_capture(std::vector<Fact>& facts, const CaptureFacts& capture) {
  std::string resolution = value_text(capture.resolution_ns, "ns");
  if (capture.sample_rate_hz) {
    resolution += ", sampled at " + to_text(Frequency{*capture.sample_rate_hz});
  }
  facts.insert(facts.end(),
               {{"Capture", fmt::format("{} ({}), {} long", capture.source, capture.format,
                                        length_text(capture.length_ns))},
                {"Resolution", resolution},
                {"Channels", capture.map}});
}

}  // namespace

std::string subject_text(const Record& record) {
  if (record.job == Job::firmware && record.capture) {
    return fmt::format("{} against {}", record.capture->source, record.module);
  }
  return record.serial.empty() ? record.module : record.module + ", serial " + record.serial;
}

std::string tally_text(const Record& record) {
  std::string text =
      fmt::format("{} passed, {} failed, {}, {} undecided", record.count(Outcome::pass),
                  record.count(Outcome::fail), counted(record.count(Outcome::warn), "warning"),
                  record.count(Outcome::undecided));
  if (const int skipped = record.count(Outcome::skipped)) {
    text += fmt::format(", {} skipped", skipped);
  }
  const auto waived =
      std::ranges::count_if(record.checks, [](const Check& check) { return !!check.waived; });
  return waived > 0 ? fmt::format("{}, {} waived", text, waived) : text;
}

std::vector<std::string> scope_sentences(const Record& record) {
  std::vector<std::string> sentences;
  if (record.partial) sentences.emplace_back("This is a partial run: only some suites were run.");
  if (record.job != Job::inspection) return sentences;

  if (!record.glass_inspected && !record.sightings.empty()) {
    sentences.push_back(fmt::format("The glass was only partly inspected: {} judged.",
                                    counted(std::ssize(record.sightings), "pattern")));
  } else if (!record.glass_inspected) {
    sentences.emplace_back(
        "The glass was not inspected: missing dots or lines, or a wrong ROM, would go unseen.");
  } else if (std::ranges::count(record.sightings, "file", &Sighting::answered_by) > 0) {
    sentences.emplace_back("The glass was inspected with answers from a file.");
  } else {
    sentences.emplace_back("The glass was inspected.");
  }
  return sentences;
}

std::vector<Fact> provenance(const Record& record) {
  std::vector<Fact> facts{
      {"Module", record.module_title.empty()
                     ? record.module
                     : fmt::format("{} ({})", record.module_title, record.module)},
      {"Serial", record.serial},
      {"Interface", name_of(record.interface) + ", " + value_text(record.supply_v, "V")},
      {"Started", record.started}};
  if (record.bench) add_bench(facts, *record.bench);
  if (record.capture) add_capture(facts, *record.capture);
  if (const auto& firmware = record.firmware) {
    facts.push_back({"Transfers", std::to_string(firmware->transfers)});
    if (const auto slowest = firmware->slowest_oscillator_khz) {
      facts.push_back({"Slowest oscillator tolerated", value_text(*slowest, "kHz")});
    }
  }
  if (const auto& simulation = record.simulation) {
    facts.push_back({"Simulated unit",
                     simulation->seed ? fmt::format("seed {}", *simulation->seed) : "typical"});
    facts.push_back({"Simulated faults", listed(simulation->faults)});
  }
  std::erase_if(facts, [](const Fact& fact) { return fact.text.empty(); });
  return facts;
}

std::vector<const Check*> checks_of_note(const Record& record) {
  std::vector<const Check*> checks;
  for (const Check& check : record.checks) {
    if (is_finding(check) || check.outcome == Outcome::undecided) checks.push_back(&check);
  }
  std::ranges::stable_sort(checks, std::greater{}, [](const Check* check) {
    return std::pair(is_finding(*check), check->outcome);
  });
  return checks;
}

}  // namespace lcdrig
