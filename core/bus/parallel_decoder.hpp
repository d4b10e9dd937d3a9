#pragma once

#include "core/bus/strobe.hpp"

namespace lcdrig {

class StrobeSink {
 public:
  virtual ~StrobeSink() = default;
  virtual void strobe(const Strobe& strobe) = 0;
};

/// Turns the edges of a parallel bus into pulses of E. Lines that are not probed must stay low.
/// A pulse is handed on when the next one begins, because only then are its hold times known.
class ParallelDecoder final : public EdgeSink {
 public:
  explicit ParallelDecoder(StrobeSink& sink) : sink_(&sink) {}

  void take(std::span<const Edge> edges) override;

  /// Hands on the last whole pulse.
  void flush();

 private:
  void step(const Edge& edge);
  void move_while_low(Duration time, Lines changed);
  void move_while_high(Duration time, Lines changed, Lines levels);
  void begin_pulse(Duration time);
  void end_pulse(Duration time);
  /// The pulse that is being set up, or is under way.
  Strobe& next() { return slots_[next_slot_]; }
  Strobe& last() { return slots_[next_slot_ ^ 1U]; }

  StrobeSink* sink_;
  bool started_ = false;
  Lines levels_ = 0;
  std::array<Strobe, 2> slots_;  ///< They take turns: a copy of what was just written would stall.
  std::size_t next_slot_ = 0;
  bool holds_last_ = false;
  Duration last_move_ = never;

  // RS or R/W moving while E is high.
  Duration first_slip_ = never;
  Duration last_slip_ = never;
  Lines before_last_slip_ = 0;
};

}  // namespace lcdrig
