#pragma once

#include "core/bus/serial_sink.hpp"

namespace lcdrig {

/// Decodes every frame on an I2C bus, from the first START on. SDA's set-up is measured for the
/// bits that the host drives. Its hold is measured inside a byte only, because a host may pause
/// between bytes with SCL low.
class I2cDecoder final : public EdgeSink {
 public:
  explicit I2cDecoder(SerialSink& sink) : sink_(&sink) {}

  void take(std::span<const Edge> edges) override;

 private:
  void step(const Edge& edge);
  void start(Duration now);
  void stop(Duration now);
  void end_frame(Duration now);
  void clock_fell(Duration now);
  void clock_rose(Duration now, bool sda);
  [[nodiscard]] bool host_drives() const { return bits_ < 8 && (byte_.first || !reading_); }

  SerialSink* sink_;
  bool started_ = false;
  Lines levels_ = 0;
  bool in_frame_ = false;
  bool reading_ = false;
  SerialByte byte_;
  int bits_ = 0;

  Duration start_ = never;
  Duration stop_ = never;
  Duration rise_ = never;
  Duration fall_ = never;
  Duration data_moved_ = never;  ///< Since SCL fell.
};

}  // namespace lcdrig
