#include "core/bus/spi_decoder.hpp"

#include <utility>

namespace lcdrig {

void SpiDecoder::take(std::span<const Edge> edges) {
  if (!started_ && !edges.empty()) {
    started_ = true;
    levels_ = edges.front().levels;
  }
  for (const Edge& edge : edges) step(edge);
}

// Lines that move in the same sample are taken in the order that a working host would use.
void SpiDecoder::step(const Edge& edge) {
  const Duration now = edge.time;
  const Lines changed = levels_ ^ edge.levels;
  const bool selected = !has(levels_ & edge.levels, Line::csb);
  if (has(changed & levels_, Line::csb)) selected_ = now;
  if (has(changed, Line::sda)) {
    sink_->measure(Interval::spi_data_hold, std::exchange(data_taken_, never), now);
    data_moved_ = now;
  }
  if (has(changed, Line::rs)) {
    sink_->measure(Interval::spi_address_hold, std::exchange(address_taken_, never), now);
    address_moved_ = now;
  }
  if (selected && has(changed & edge.levels, Line::scl)) clock_rose(edge);
  if (selected && has(changed & levels_, Line::scl)) {
    sink_->measure(Interval::spi_scl_high, rise_, now);
    sink_->measure(Interval::spi_scl_period, std::exchange(fall_, now), now);
  }
  if (has(changed & edge.levels, Line::csb)) {
    sink_->measure(Interval::spi_cs_hold, rise_, now);
    sink_->frame_end(now, std::exchange(bits_, 0));
    rise_ = fall_ = never;
    byte_.first = true;
  }
  levels_ = edge.levels;
}

void SpiDecoder::clock_rose(const Edge& edge) {
  const Duration now = edge.time;
  sink_->measure(Interval::spi_cs_setup, std::exchange(selected_, never), now);
  sink_->measure(Interval::spi_scl_low, fall_, now);
  sink_->measure(Interval::spi_data_setup, std::exchange(data_moved_, never), now);
  rise_ = data_taken_ = now;
  if (bits_ == 0) byte_.start = now;
  byte_.value =
      static_cast<std::uint8_t>(byte_.value << 1U | (has(edge.levels, Line::sda) ? 1 : 0));
  if (++bits_ < 8) return;

  sink_->measure(Interval::spi_address_setup, std::exchange(address_moved_, never), now);
  address_taken_ = byte_.end = now;
  byte_.rs = has(edge.levels, Line::rs);
  sink_->byte(byte_);
  byte_.first = false;
  bits_ = 0;
}

}  // namespace lcdrig
