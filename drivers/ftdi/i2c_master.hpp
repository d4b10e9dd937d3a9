#pragma once

#include "drivers/ftdi/stream.hpp"

namespace lcdrig {

/// I2C on pins 0 (SCL), 1 (SDA) and 2 (SDA, read back). Each edge is a command of its own, so each
/// row of the timing table can be set apart from the others. SCL is driven both ways: neither the
/// ST7032 nor the INA226 stretches it, and weak pull-ups would eat into its high time.
class I2cMaster {
 public:
  /// Without `open_drain` in the chip, SDA is released by making it an input.
  I2cMaster(Stream& stream, const BusTiming& timing, bool open_drain)
      : stream_(stream), timing_(timing), open_drain_(open_drain) {}

  /// SCL high and SDA released.
  static PinState idle(PinState pins, bool open_drain);

  /// Passes time on an idle bus. The bridge's timer toggles TCK, so SCL is left to its pull-up.
  static void wait_until(Stream& stream, Duration earliest);

  /// A repeated START, if the last frame had no STOP.
  void start();
  void stop();

  /// Each gives the position of its first sample of SDA in the replies.
  std::size_t write(std::uint8_t byte);
  std::size_t read(bool acknowledge);

  static bool acknowledged(const Bytes& replies, std::size_t position);
  static std::uint8_t byte_read(const Bytes& replies, std::size_t position);

 private:
  std::size_t clock_bit(bool level, bool listen);
  void raise_scl_with(bool sda);
  void lower_scl(Duration earliest);
  void set_sda(bool level, Duration earliest);

  Stream& stream_;
  const BusTiming& timing_;
  bool open_drain_;
  bool in_frame_ = false;
  Duration fell_at_{};
  Duration rose_at_{};
  Duration free_at_{};
};

}  // namespace lcdrig
