#pragma once

#include <cstdint>

#include "core/bus/edge_sink.hpp"
#include "core/bus/interval.hpp"

namespace lcdrig {

struct SerialByte {
  Duration start{};  ///< Its first rise of SCL.
  Duration end{};    ///< Its last: the eighth on SPI, the ninth on I2C.
  std::uint8_t value = 0;
  bool first = false;         ///< Of its frame. On I2C, the address.
  bool rs = false;            ///< SPI only.
  bool acknowledged = false;  ///< I2C only.
};

/// Hears an SPI or I2C bus. The intervals that lead up to a byte come before that byte.
class SerialSink {
 public:
  virtual ~SerialSink() = default;

  virtual void interval(Interval interval, Duration from, Duration to) = 0;
  virtual void byte(const SerialByte& byte) = 0;
  /// CSB rose, or there was a STOP or a repeated START, after this many bits of a further byte.
  virtual void frame_end(Duration time, int loose_bits) = 0;

  /// Reports an interval if both of its ends happened.
  void measure(Interval row, Duration from, Duration to) {
    if (from != never) interval(row, from, to);
  }
};

}  // namespace lcdrig
