#include "suites/firmware/display.hpp"

namespace lcdrig {

Display::Display(Findings& findings, Transcript transcript)
    : findings_(&findings),
      transcript_(std::move(transcript)),
      panel_(findings.profile),
      busy_(findings),
      ram_(findings),
      st7032_(findings) {}

void Display::reset() {
  ram_.finish();
  busy_.power_on();
  panel_.power_on();
  seen_start_ = content_assumed_ = true;
}

void Display::take(Transfer transfer) {
  transfer.extended_table = extended_table();
  if (transcript_) transcript_(transfer);
  if (!transfer.takes_effect()) return;
  ++transfers_;
  if (supply_rose_ || !seen_data_ || content_assumed_) notice_start(transfer);
  busy_.take(transfer, panel_);
  ram_.take(transfer, panel_);
  if (findings_->profile.family == Family::st7032) st7032_.take(transfer, panel_.controller());
  if (panel_.would_change(transfer)) log_.changing(panel_, transfer.end);
  panel_.apply(transfer);
}

void Display::notice_start(const Transfer& transfer) {
  const Instruction instruction = transfer.instruction();
  if (supply_rose_) {
    findings_->judge_wait(Rule::power_wait, {transfer, *supply_rose_, transfer.start},
                          findings_->profile.limits.power_wait, "The wait after power-on");
    supply_rose_.reset();
    content_assumed_ = false;
  }
  // An ST7032 has no fixed opening, but nothing shows before its follower is set.
  if (instruction == Instruction::follower_control && !seen_start_ && !seen_data_) {
    panel_.assume_blank();
    seen_start_ = content_assumed_ = true;
  }
  if (instruction == Instruction::clear) content_assumed_ = false;
  seen_data_ |= transfer.rs;
}

void Display::finish(Duration end, Record& record) {
  ram_.finish();
  FirmwareFacts facts{.transfers = transfers_};
  if (transfers_ > 0) {
    busy_.finish(panel_, facts);
    log_.finish(panel_, end, facts);
    record.screen = panel_.screen();
    if (!seen_start_) {
      findings_->note(
          "The capture starts mid-stream, after initialization. The display is assumed to be on "
          "and unshifted, and cells that were not seen written are marked ░.");
    } else if (content_assumed_) {
      findings_->note("The display is never cleared, so it is assumed to be blank from power-on.");
    }
  }
  record.firmware = std::move(facts);
}

}  // namespace lcdrig
