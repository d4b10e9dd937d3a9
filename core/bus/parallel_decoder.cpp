#include "core/bus/parallel_decoder.hpp"

namespace lcdrig {
namespace {

/// Longer than a host takes between two pins, and shorter than any instruction.
constexpr Duration rest = 25us;

/// Whether a change of the data lines during a read is the module's answer arriving. With E held
/// high, they also move when the busy flag falls.
bool is_answer(const Strobe& strobe, Duration time, Lines changed, Lines levels) {
  const bool first = std::max(strobe.high_nibble.settled, strobe.low_nibble.settled) < strobe.rise;
  const bool flag_fell = has(changed & ~levels, Line::db7) && !has(levels, Line::rs);
  return first ? time - strobe.rise <= 2us : time - strobe.rise <= 500ns && !flag_fell;
}

}  // namespace

void ParallelDecoder::take(std::span<const Edge> edges) {
  if (!started_ && !edges.empty()) {
    started_ = true;
    levels_ = edges.front().levels;
    next().rise = edges.front().time;
    next().began_high = has(levels_, Line::e);
  }
  for (const Edge& edge : edges) step(edge);
}

void ParallelDecoder::flush() {
  if (holds_last_) sink_->strobe(last());
  holds_last_ = false;
}

// A line that moves in the same sample as E counts as moving while E is low.
void ParallelDecoder::step(const Edge& edge) {
  const Lines changed = levels_ ^ edge.levels;
  const bool was_high = has(levels_, Line::e);
  const bool is_high = has(edge.levels, Line::e);
  if (was_high && !is_high) end_pulse(edge.time);
  if ((changed & (data_lines | address_lines)) != 0) {
    if (was_high && is_high) {
      move_while_high(edge.time, changed, edge.levels);
    } else {
      move_while_low(edge.time, changed);
    }
  }
  if (!was_high && is_high) begin_pulse(edge.time);
  levels_ = edge.levels;
}

void ParallelDecoder::move_while_low(Duration time, Lines changed) {
  const auto move = [&](Lines group, Strobe::Window& before, Strobe::Window& after) {
    if ((changed & group) == 0) return;
    if (before.left == never) before.left = time;
    after.settled = time;
  };
  move(address_lines, last().address, next().address);
  move(high_nibble_lines, last().high_nibble, next().high_nibble);
  move(low_nibble_lines, last().low_nibble, next().low_nibble);
  if (holds_last_ && last_move_ > last().fall + rest && time - last_move_ > rest) {
    next().follows_unlatched = true;
  }
  last_move_ = time;
}

void ParallelDecoder::move_while_high(Duration time, Lines changed, Lines levels) {
  if ((changed & address_lines) != 0) {
    if (first_slip_ == never) first_slip_ = time;
    last_slip_ = time;
    before_last_slip_ = levels_;
  }
  if (has(levels, Line::rw) && !is_answer(next(), time, changed, levels)) return;
  if ((changed & high_nibble_lines) != 0) next().high_nibble.settled = time;
  if ((changed & low_nibble_lines) != 0) next().low_nibble.settled = time;
}

void ParallelDecoder::begin_pulse(Duration time) {
  flush();
  next().rise = time;
}

// RS or R/W moving inside the pulse came late if it is nearer the rise, and otherwise left early.
void ParallelDecoder::end_pulse(Duration time) {
  next().fall = time;
  next().levels = levels_;
  if (first_slip_ != never) {
    const Duration middle = next().rise + next().width() / 2;
    if (last_slip_ <= middle) {
      next().address.settled = last_slip_;
    } else {
      if (first_slip_ <= middle) next().address.settled = first_slip_;
      next().address.left = last_slip_;
      next().levels = (levels_ & ~address_lines) | (before_last_slip_ & address_lines);
    }
    first_slip_ = never;
  }
  static constexpr Strobe blank;
  next_slot_ ^= 1U;
  holds_last_ = true;
  next() = blank;
  if (!last().began_high) next().previous_rise = last().rise;
}

}  // namespace lcdrig
