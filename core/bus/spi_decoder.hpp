#pragma once

#include "core/bus/serial_sink.hpp"

namespace lcdrig {

/// Decodes the ST7032's 4-wire bus: MSB first, SI taken as SCL rises, and RS at the eighth clock
/// (ST7032 p37, p45). Clocks while CSB is high are another device's. An unprobed CSB must stay low.
class SpiDecoder final : public EdgeSink {
 public:
  explicit SpiDecoder(SerialSink& sink) : sink_(&sink) {}

  void take(std::span<const Edge> edges) override;

 private:
  void step(const Edge& edge);
  void clock_rose(const Edge& edge);

  SerialSink* sink_;
  bool started_ = false;
  Lines levels_ = 0;
  SerialByte byte_{.first = true};
  int bits_ = 0;

  // Each is `never` once the interval that it starts has been reported.
  Duration selected_ = never;
  Duration data_moved_ = never;
  Duration address_moved_ = never;
  Duration data_taken_ = never;
  Duration address_taken_ = never;

  Duration rise_ = never;
  Duration fall_ = never;
};

}  // namespace lcdrig
