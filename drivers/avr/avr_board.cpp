#include "drivers/avr/avr_board.hpp"

#include <algorithm>
#include <utility>

#include "core/base/error.hpp"

namespace lcdrig {

AvrBoard::AvrBoard(Avr& avr, const std::map<Line, std::string>& pins, VirtualModule& module)
    : avr_(&avr), module_(&module) {
  for (const auto& [line, name] : pins) {
    if (line == Line::vdd)
      throw Error("--map: the AVR and the module share a supply. Leave out vdd.");
    const Avr::Pin pin = avr.pin(name);
    if (std::ranges::any_of(pins_, [&](const auto& other) { return other.second == pin; })) {
      throw Error("--map gives the pin {} twice. Correct it.", name);
    }
    pins_.emplace_back(line, pin);
    wired_ |= bit(line);
  }
}

void AvrBoard::run(Duration duration, EdgeSink& sink) {
  EdgeBatch batch(sink);
  batch.set(-avr_->cycle_time(), 0);
  module_->set_supply(0s, true);
  follow_avr(0s, batch);
  for (bool awake = true; awake && avr_->now() < duration;) {
    feed_inputs(avr_->now());
    const Duration next_input = unsensed_.empty() ? duration : unsensed_.front().time;
    awake = avr_->run(std::min({duration, next_input, next_change_.value_or(duration)}));
    if (avr_->now() > duration) break;
    follow_module(avr_->now(), batch);
    follow_avr(avr_->now(), batch);
  }
  follow_module(duration, batch);
  batch.flush();
}

void AvrBoard::follow_module(Duration until, EdgeBatch& batch) {
  while (next_change_ && *next_change_ <= until) probe(*next_change_, batch);
}

void AvrBoard::follow_avr(Duration now, EdgeBatch& batch) {
  constexpr Lines low_at_rest = bit(Line::e) | bit(Line::rw) | bit(Line::csb);
  Lines levels = all_lines & ~low_at_rest;
  Lines driven = 0;
  for (const auto& [line, pin] : pins_) {
    levels = with(levels, line, pin.is_set() || (!pin.is_output() && line != Line::e));
    driven = with(driven, line, pin.is_output());
  }
  was_high_ |= levels;
  was_driven_ |= driven;
  const bool contends = has(levels, Line::e) && has(levels, Line::rw) && (driven & data_lines) != 0;
  if (contends && !contending_ && contentions_.size() < 5) contentions_.push_back(now);
  contending_ = contends;
  if (std::exchange(applied_, levels) == levels) return;
  module_->drive(now, levels);
  probe(now, batch);
}

// A level reaches the PIN register a cycle late, which is why a read needs a NOP before it.
void AvrBoard::probe(Duration now, EdgeBatch& batch) {
  const Lines levels = applied_ & ~module_->pulled_low(now) & probed();
  batch.set(now, levels);
  unsensed_.push_back({now + avr_->cycle_time(), levels});
  next_change_ = module_->next_change(now);
}

// simavr rewrites PIN whenever the port is written, so this is done afresh each time.
void AvrBoard::feed_inputs(Duration now) {
  for (; !unsensed_.empty() && unsensed_.front().time <= now; unsensed_.pop_front()) {
    sensed_ = unsensed_.front().levels;
  }
  for (const auto& [line, pin] : pins_) pin.sense(has(sensed_, line));
}

}  // namespace lcdrig
