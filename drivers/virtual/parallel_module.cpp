#include "drivers/virtual/parallel_module.hpp"

#include <bit>

namespace lcdrig {
namespace {

constexpr Lines select_lines = bit(Line::rs) | bit(Line::rw);
constexpr std::uint8_t undriven = 0xFF;

}  // namespace

void ParallelModule::Input::follow(Duration now, Lines next) {
  if (next == levels) return;
  if (now != changed_at) before = levels;
  levels = next;
  changed_at = now;
}

template <class Visit>
void ParallelModule::for_each_line_fault(const Visit& visit) const {
  for (const LineFault& fault : unit().defects.lines) visit(fault);
  for (const LooseContact& contact : unit().defects.loose) {
    if (strobes_ % contact.period >= contact.period - LooseContact::strobes_open) {
      visit(LineFault{LineFault::Kind::open, contact.line});
    }
  }
}

void ParallelModule::reset_interface() {
  strobe_.reset();
  high_nibble_.reset();
}

void ParallelModule::drive(Duration now, Lines levels) {
  if (has(levels & ~connector_, Line::e)) ++strobes_;
  connector_ = levels;
  for_each_line_fault([&](const LineFault& fault) { levels = fault.inwards(levels); });
  selects_.follow(now, levels & select_lines);
  data_.follow(now, levels & data_lines);
  if (!alive() || has(levels, Line::e) == strobe_.has_value()) return;
  if (strobe_) {
    end_strobe(now);
    strobe_.reset();
  } else {
    begin_strobe(now);
  }
}

void ParallelModule::begin_strobe(Duration now) {
  const Lines selects = selects_.taken(now, unit().address_setup);
  strobe_ = {.rose_at = now,
             .rs = has(selects, Line::rs),
             .read = has(selects, Line::rw),
             .missed = last_rise_ && now - *last_rise_ < unit().min_cycle};
  last_rise_ = now;
}

void ParallelModule::end_strobe(Duration now) {
  held_reply_ = reply(now);
  held_until_ = now + unit().read_hold;
  if (strobe_->missed || now - strobe_->rose_at < unit().min_pulse) return;

  const bool is_status_read = strobe_->read && !strobe_->rs;
  if (!is_status_read && die_.busy(now) && !unit().habits.counts_strobes_while_busy) return;

  std::uint8_t byte = data_of(data_.taken(now, unit().data_setup));
  if (!die_.controller().eight_bit) {
    if (!high_nibble_) {
      high_nibble_ = byte & 0xF0;
      return;
    }
    byte = static_cast<std::uint8_t>(*high_nibble_ | byte >> 4);
    high_nibble_.reset();
  }
  if (!strobe_->read) die_.write(now, strobe_->rs, byte);
  if (strobe_->read && strobe_->rs) die_.finish_read(now);
}

std::uint8_t ParallelModule::reply(Duration now) const {
  if (!strobe_) return now < held_until_ ? held_reply_ : undriven;
  if (!strobe_->read || strobe_->missed || now < strobe_->rose_at + unit().read_delay) {
    return undriven;
  }
  const std::uint8_t byte = strobe_->rs ? die_.data() : die_.status(now);
  if (die_.controller().eight_bit) return byte;
  return static_cast<std::uint8_t>((high_nibble_ ? byte << 4 : byte) | 0x0F);
}

Lines ParallelModule::pulled_low(Duration now) const {
  // Defects lie beyond the probes, so they show only in what is read.
  if (!alive() || !has(connector_, Line::rw)) return 0;
  std::uint8_t data = reply(now);
  for_each_line_fault([&](const LineFault& fault) { data = fault.outwards(data, connector_); });
  return ~Lines{data} & data_lines;
}

std::optional<Duration> ParallelModule::next_change(Duration now) const {
  if (!strobe_) return held_until_ > now ? std::optional(held_until_) : std::nullopt;
  if (!strobe_->read) return std::nullopt;
  for (const Duration time : {strobe_->rose_at + unit().read_delay, die_.ready_at()}) {
    if (time > now) return time;
  }
  return std::nullopt;
}

Current ParallelModule::running_current() const {
  const int held_low = std::popcount(~connector_ & (data_lines | select_lines));
  return unit().idd + unit().pull_up * held_low;
}

}  // namespace lcdrig
