#include "suites/firmware/parallel_link.hpp"

#include <fmt/core.h>

namespace lcdrig {
namespace {

/// Enough to see past a row of text to the next instruction.
constexpr std::size_t look_ahead = 96;
constexpr std::size_t most_waiting = 384;

}  // namespace

ParallelLink::ParallelLink(Findings& findings, Display& display, Lines probed,
                           bool through_expander)
    : findings_(&findings),
      timing_(findings, through_expander),
      assembler_(findings, timing_, display, (probed & low_nibble_lines) == low_nibble_lines) {}

void ParallelLink::strobe(const Strobe& strobe) {
  if (!powered_) return assembler_.drop_as_stray(strobe);
  ++strobes_;
  single_samples_ += strobe.width() < findings_->resolution * 3 / 2 ? 1 : 0;
  seen_unlatched_ |= strobe.follows_unlatched && strobes_ > 8;
  waiting_.push_back(strobe);
  if (waiting_.size() == most_waiting) decode(false);
}

void ParallelLink::decode(bool to_the_end) {
  std::span<const Strobe> rest = waiting_;
  while (rest.size() > (to_the_end ? 0 : look_ahead)) {
    const std::size_t seen = std::min(rest.size(), look_ahead);
    rest = rest.subspan(assembler_.take({rest.first(seen), to_the_end && seen == rest.size()}));
  }
  waiting_.erase(waiting_.begin(), waiting_.end() - std::ssize(rest));
}

void ParallelLink::supply_changed(bool on) {
  decoder_.flush();
  decode(true);
  powered_ = on;
  if (on) assembler_.power_on();
}

void ParallelLink::finish(Duration end) {
  decoder_.flush();
  assembler_.set_end(end);
  decode(true);
  timing_.finish();
  judge_sampling();
}

// A pulse that is sometimes two samples long is never missed. If nearly all are one sample, a legal
// pulse can fall between two, and anything amiss in the traffic says that some did.
void ParallelLink::judge_sampling() {
  const Duration shortest_legal = *findings_->profile.limits[Interval::e_width].min;
  if (findings_->resolution <= shortest_legal || single_samples_ * 10 <= strobes_ * 9) return;
  if (!assembler_.stumbled() && !seen_unlatched_) {
    return findings_->note(
        "The pulses of E are one sample long. None seems lost, but a shorter one could be.");
  }
  findings_->transfers_in_doubt = true;
  findings_->missing_ground = fmt::format(
      "At {}, pulses of E were probably lost between samples. Capture again at {} or more.",
      to_text(frequency_of(findings_->resolution)),
      to_text(frequency_of(std::max<Duration>(shortest_legal, 1ns)) * 2, 2));
}

}  // namespace lcdrig
