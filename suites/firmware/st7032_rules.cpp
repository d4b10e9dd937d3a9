#include "suites/firmware/st7032_rules.hpp"

#include <fmt/core.h>

namespace lcdrig {

void St7032Rules::take(const Transfer& transfer, const Controller& controller) {
  const Instruction instruction = transfer.instruction();
  if (follower_started_) judge_follower_wait(transfer);
  if (instruction == Instruction::follower_control && (transfer.value & op::follower_on) != 0 &&
      !controller.follower_on) {
    follower_started_ = transfer.end;
  }
  if (instruction == Instruction::power_control) judge_booster(transfer);
  judge_table(transfer, controller);
}

void St7032Rules::judge_follower_wait(const Transfer& transfer) {
  findings_->judge_wait(Rule::init_waits, {transfer, *follower_started_, transfer.start},
                        findings_->profile.limits.follower_wait,
                        "The wait after switching the follower on");
  follower_started_.reset();
}

void St7032Rules::judge_booster(const Transfer& transfer) {
  const Profile& profile = findings_->profile;
  const Limit<Voltage>& rated = profile.limits.booster_supply;
  Tally& tally = (*findings_)[Rule::booster];
  if ((transfer.value & op::booster_on) == 0 || profile.supply <= *rated.max) return tally.pass();
  tally.report(Outcome::fail, transfer, rated.source, [&] {
    return fmt::format("The booster is switched on at a supply of {}, and is rated for {} at most.",
                       to_text(profile.supply), to_text(*rated.max));
  });
}

// The same codes are legal with IS=1, so only their company tells what was meant.
void St7032Rules::judge_table(const Transfer& transfer, const Controller& controller) {
  if (transfer.rs) {
    bias_is_late_ = true;
    glyph_bits_ |= transfer.value;
    if (glyph_address_ && ++glyph_rows_ == 8) {
      if (glyph_bits_ > 0 && glyph_bits_ < 0x20) report_table(*glyph_address_, "a glyph's address");
      glyph_address_.reset();
    }
    return;
  }
  const Instruction instruction = transfer.instruction();
  if (instruction == Instruction::function_set) bias_is_late_ = false;
  if (instruction == Instruction::bias) {
    if (bias_is_late_ && transfer.value % 4 == 0) report_table(transfer, "a shift");
    bias_is_late_ = true;
  }
  const bool sets_icons = instruction == Instruction::set_icon_address && controller.icons_on;
  const bool may_be_glyph =
      instruction > Instruction::bias && transfer.value % 8 == 0 && !sets_icons;
  glyph_address_ = may_be_glyph ? std::optional(transfer) : std::nullopt;
  glyph_rows_ = 0;
  glyph_bits_ = 0;
  (*findings_)[Rule::instruction_table].pass();
}

void St7032Rules::report_table(const Transfer& transfer, std::string_view meant) {
  (*findings_)[Rule::instruction_table].report(
      Outcome::warn, transfer, findings_->profile.instruction_source, [&] {
        return fmt::format("0x{:02X} looks like {}, but with IS=1 it means something else.",
                           transfer.value, meant);
      });
}

}  // namespace lcdrig
