#pragma once

#include <span>

#include "drivers/virtual/board.hpp"

namespace lcdrig {

/// One channel of a simulated FTDI H-series bridge in MPSSE mode, with the command timing that was
/// measured on an FT2232H. It halts while its reply FIFO is full, and its pins hold still while its
/// command FIFO is empty.
class MpsseChip {
 public:
  /// `command_time` is from one set-pins command's edge to the next one's.
  MpsseChip(Chip chip, Board& board, Duration command_time = 200ns);

  /// Empties both FIFOs, and makes every pin an input.
  void reset();

  /// Takes as many bytes as its FIFO has room for, and runs as far as it can. Gives that number.
  std::size_t accept(std::span<const std::uint8_t> commands);

  /// Takes up to `most` replies, and runs on if it had halted.
  Bytes take_replies(std::size_t most);

  /// Lets time pass with nothing to do.
  void idle_until(Duration time);

  [[nodiscard]] Duration now() const { return to_duration(now_); }
  [[nodiscard]] std::size_t waiting_commands() const { return commands_.size() - next_; }
  [[nodiscard]] std::size_t waiting_replies() const { return replies_.size(); }
  [[nodiscard]] PinState pins() const { return pins_; }

 private:
  void run();
  bool step();
  bool start_shift(std::uint8_t opcode);
  bool continue_shift();
  bool execute(std::uint8_t opcode);
  void set_pins(int shift);
  std::uint8_t clock_bits(std::uint8_t out, int count);
  void run_clock(std::int64_t bytes, int bits);
  void lead_in();
  void set_level(int pin, bool level);
  void publish();
  [[nodiscard]] Ticks half_period() const;
  [[nodiscard]] int argument(std::size_t index) const { return commands_[next_ + index]; }

  Chip chip_;
  Board& board_;
  Ticks command_time_;
  Ticks now_{};
  Bytes commands_;
  std::size_t next_ = 0;
  Bytes replies_;

  PinState pins_;
  std::uint16_t open_drain_ = 0;
  int divisor_ = 0;
  bool divide_by_5_ = true;
  bool three_phase_ = false;
  bool loopback_ = false;
  bool after_shift_ = false;
  std::uint8_t shift_opcode_ = 0;
  std::int64_t shift_bytes_left_ = 0;
};

}  // namespace lcdrig
