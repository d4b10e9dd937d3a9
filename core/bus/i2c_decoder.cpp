#include "core/bus/i2c_decoder.hpp"

#include <algorithm>
#include <utility>

namespace lcdrig {

void I2cDecoder::take(std::span<const Edge> edges) {
  if (!started_ && !edges.empty()) {
    started_ = true;
    levels_ = edges.front().levels;
  }
  for (const Edge& edge : edges) step(edge);
}

// SDA moving in the same sample as SCL counts as moving while SCL is low, unless the bus is idle.
void I2cDecoder::step(const Edge& edge) {
  const Duration now = edge.time;
  const Lines before = std::exchange(levels_, edge.levels);
  const Lines changed = before ^ edge.levels;
  const bool sda = has(edge.levels, Line::sda);
  const bool idle = !in_frame_ && stop_ != never && has(before, Line::scl);
  const bool is_condition =
      has(changed, Line::sda) && (has(before & edge.levels, Line::scl) || idle);
  if (is_condition) sda ? stop(now) : start(now);
  if (!in_frame_) return;

  if (has(changed & before, Line::scl)) clock_fell(now);
  if (has(changed, Line::sda) && !is_condition) {
    if (data_moved_ == never && bits_ > 0 && host_drives()) {
      sink_->measure(Interval::i2c_data_hold, fall_, now);
    }
    data_moved_ = now;
  }
  if (has(changed & edge.levels, Line::scl)) clock_rose(now, sda);
}

void I2cDecoder::start(Duration now) {
  if (in_frame_) {
    end_frame(now);
    sink_->measure(Interval::i2c_start_setup, rise_, now);
  } else {
    sink_->measure(Interval::i2c_bus_free, stop_, now);
  }
  in_frame_ = byte_.first = true;
  start_ = now;
  rise_ = fall_ = never;
}

void I2cDecoder::stop(Duration now) {
  if (in_frame_) {
    sink_->measure(Interval::i2c_stop_setup, rise_, now);
    end_frame(now);
  }
  in_frame_ = false;
  stop_ = now;
}

// The rise of SCL that leads into a STOP or a repeated START is not a bit.
void I2cDecoder::end_frame(Duration now) {
  sink_->frame_end(now, std::max(std::exchange(bits_, 0) - 1, 0));
}

void I2cDecoder::clock_fell(Duration now) {
  sink_->measure(Interval::i2c_start_hold, std::exchange(start_, never), now);
  sink_->measure(Interval::i2c_scl_high, rise_, now);
  fall_ = now;
  data_moved_ = never;
}

void I2cDecoder::clock_rose(Duration now, bool sda) {
  sink_->measure(Interval::i2c_scl_low, fall_, now);
  sink_->measure(Interval::i2c_scl_period, std::exchange(rise_, now), now);
  if (host_drives()) sink_->measure(Interval::i2c_data_setup, data_moved_, now);
  if (bits_ == 0) byte_.start = now;
  if (++bits_ <= 8) {
    byte_.value = static_cast<std::uint8_t>(byte_.value << 1U | (sda ? 1 : 0));
    return;
  }
  byte_.end = now;
  byte_.acknowledged = !sda;
  if (byte_.first) reading_ = (byte_.value & 1U) != 0;
  sink_->byte(byte_);
  byte_.first = false;
  bits_ = 0;
}

}  // namespace lcdrig
