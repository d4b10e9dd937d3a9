#include "drivers/virtual/mpsse_chip.hpp"

#include <algorithm>

#include "drivers/ftdi/mpsse.hpp"

namespace lcdrig {
namespace {

constexpr Ticks byte_gap{2};

std::size_t size_of(std::uint8_t opcode, Chip chip) {
  switch (opcode) {
    case mpsse::set_low_byte:
    case mpsse::set_high_byte:
    case mpsse::set_divisor:
    case mpsse::clock_bytes: return 3;
    case mpsse::clock_bits: return 2;
    case mpsse::drive_only_zero: return chip == Chip::ft232h ? 3 : 1;
    default: return 1;
  }
}

constexpr bool is_shift(std::uint8_t opcode) {
  return opcode < mpsse::write_tms && (opcode & (mpsse::do_write | mpsse::do_read)) != 0;
}

}  // namespace

MpsseChip::MpsseChip(Chip chip, Board& board, Duration command_time)
    : chip_(chip), board_(board), command_time_(ticks_within(command_time + 8ns)) {}

// AN_108 does not say that a reset ends open-drain mode, so here it does not.
void MpsseChip::reset() {
  commands_.clear();
  replies_.clear();
  next_ = 0;
  shift_bytes_left_ = 0;
  pins_ = {};
  divisor_ = 0;
  divide_by_5_ = true;
  three_phase_ = loopback_ = false;
  publish();
}

std::size_t MpsseChip::accept(std::span<const std::uint8_t> commands) {
  commands_.erase(commands_.begin(), commands_.begin() + static_cast<std::ptrdiff_t>(next_));
  next_ = 0;
  const auto taken =
      commands.first(std::min(commands.size(), mpsse::fifo_size(chip_) - commands_.size()));
  commands_.insert(commands_.end(), taken.begin(), taken.end());
  run();
  return taken.size();
}

Bytes MpsseChip::take_replies(std::size_t most) {
  const auto end = replies_.begin() + static_cast<std::ptrdiff_t>(std::min(most, replies_.size()));
  Bytes taken(replies_.begin(), end);
  replies_.erase(replies_.begin(), end);
  run();
  return taken;
}

void MpsseChip::idle_until(Duration time) {
  if (time > now()) now_ = ticks_within(time) + Ticks{1};
}

void MpsseChip::run() {
  while (replies_.size() < mpsse::fifo_size(chip_) && step()) {
  }
}

/// False if it needs more bytes.
bool MpsseChip::step() {
  if (shift_bytes_left_ > 0) return continue_shift();
  if (waiting_commands() == 0) return false;
  const std::uint8_t opcode = commands_[next_];
  if (is_shift(opcode)) return start_shift(opcode);
  const std::size_t size = size_of(opcode, chip_);
  if (waiting_commands() < size) return false;
  if (!execute(opcode)) replies_.insert(replies_.end(), {mpsse::bad_command, opcode});
  next_ += size;
  return true;
}

/// False for an opcode that this chip does not know.
bool MpsseChip::execute(std::uint8_t opcode) {
  if (opcode == mpsse::clock_bits || opcode == mpsse::clock_bytes) {
    const bool bytes = opcode == mpsse::clock_bytes;
    run_clock(bytes ? argument(1) + 256 * argument(2) + 1 : 0, bytes ? 0 : argument(1) % 8 + 1);
    return true;
  }
  bool known = true;
  now_ += command_time_ / 2;
  switch (opcode) {
    case mpsse::set_low_byte: set_pins(0); break;
    case mpsse::set_high_byte: set_pins(8); break;
    case mpsse::read_low_byte:
    case mpsse::read_high_byte:
      replies_.push_back(static_cast<std::uint8_t>(board_.sense(now()) >>
                                                   (opcode == mpsse::read_low_byte ? 0 : 8)));
      break;
    case mpsse::set_divisor: divisor_ = argument(1) + 256 * argument(2); break;
    case mpsse::loopback_on:
    case mpsse::loopback_off: loopback_ = opcode == mpsse::loopback_on; break;
    case mpsse::divide_by_5_on:
    case mpsse::divide_by_5_off: divide_by_5_ = opcode == mpsse::divide_by_5_on; break;
    case mpsse::three_phase_on:
    case mpsse::three_phase_off: three_phase_ = opcode == mpsse::three_phase_on; break;
    case mpsse::adaptive_on:
    case mpsse::adaptive_off:
    case mpsse::send_immediate: break;
    case mpsse::drive_only_zero:
      known = chip_ == Chip::ft232h;
      if (known) open_drain_ = static_cast<std::uint16_t>(argument(1) + 256 * argument(2));
      break;
    default: known = false;
  }
  now_ += command_time_ - command_time_ / 2;
  after_shift_ = false;
  return known;
}

void MpsseChip::set_pins(int shift) {
  const auto merged = [shift](std::uint16_t old, int byte) {
    return static_cast<std::uint16_t>((old & ~(0xFF << shift)) | byte << shift);
  };
  const PinState next{merged(pins_.levels, argument(1)), merged(pins_.outputs, argument(2))};
  if (next == pins_) return;
  pins_ = next;
  publish();
}

bool MpsseChip::start_shift(std::uint8_t opcode) {
  const bool in_bits = (opcode & mpsse::bit_mode) != 0;
  const bool writes = (opcode & mpsse::do_write) != 0;
  const std::size_t size = in_bits && !writes ? 2 : 3;
  if (waiting_commands() < size) return false;
  lead_in();
  shift_opcode_ = opcode;
  if (in_bits) {
    const std::uint8_t in = clock_bits(writes ? commands_[next_ + 2] : 0, argument(1) % 8 + 1);
    if ((opcode & mpsse::do_read) != 0) replies_.push_back(in);
  } else {
    shift_bytes_left_ = argument(1) + 256 * argument(2) + 1;
  }
  next_ += size;
  return true;
}

bool MpsseChip::continue_shift() {
  const bool writes = (shift_opcode_ & mpsse::do_write) != 0;
  if (writes && waiting_commands() == 0) return false;
  const std::uint8_t in = clock_bits(writes ? commands_[next_++] : 0, 8);
  if ((shift_opcode_ & mpsse::do_read) != 0) replies_.push_back(in);
  if (--shift_bytes_left_ > 0) now_ += byte_gap;
  return true;
}

void MpsseChip::lead_in() {
  now_ += after_shift_ ? command_time_ : command_time_ + byte_gap;
  after_shift_ = true;
}

// TDI changes as a bit begins, and TCK leaves its resting level half a period later.
std::uint8_t MpsseChip::clock_bits(std::uint8_t out, int count) {
  const bool lsb_first = (shift_opcode_ & mpsse::lsb_first) != 0;
  const bool rests_high = (pins_.levels & Pin{tck_pin}.mask()) != 0;
  const bool samples_first = ((shift_opcode_ & mpsse::read_on_falling) != 0) == rests_high;
  int in = 0;
  const auto sample = [&] {
    if ((shift_opcode_ & mpsse::do_read) == 0) return;
    const int level = loopback_ ? pins_.levels >> tdi_pin & 1 : board_.sense(now()) >> tdo_pin & 1;
    in = lsb_first ? in >> 1 | level << 7 : in << 1 | level;
  };
  for (int bit = 0; bit < count; ++bit) {
    if ((shift_opcode_ & mpsse::do_write) != 0) {
      set_level(tdi_pin, (out >> (lsb_first ? bit : 7 - bit) & 1) != 0);
    }
    now_ += half_period();
    if (samples_first) sample();
    set_level(tck_pin, !rests_high);
    now_ += half_period();
    if (!samples_first) sample();
    set_level(tck_pin, rests_high);
    if (three_phase_) now_ += half_period();
  }
  return static_cast<std::uint8_t>(in);
}

void MpsseChip::run_clock(std::int64_t bytes, int bits) {
  lead_in();
  shift_opcode_ = 0;
  if ((pins_.outputs & Pin{tck_pin}.mask()) == 0 || !board_.listens_to_clock()) {
    now_ += (bytes * 8 + bits) * (three_phase_ ? 3 : 2) * half_period() + bytes * byte_gap;
    return;
  }
  for (; bytes > 0; --bytes, now_ += byte_gap) clock_bits(0, 8);
  clock_bits(0, bits);
}

void MpsseChip::set_level(int pin, bool level) {
  const std::uint16_t mask = Pin{pin}.mask();
  if (((pins_.levels & mask) != 0) == level) return;
  pins_.levels ^= mask;
  if ((pins_.outputs & mask) != 0) publish();
}

void MpsseChip::publish() {
  const int released = open_drain_ & pins_.levels;
  board_.drive(now(), {pins_.levels, static_cast<std::uint16_t>(pins_.outputs & ~released)});
}

Ticks MpsseChip::half_period() const { return Ticks{(divisor_ + 1) * (divide_by_5_ ? 5 : 1)}; }

}  // namespace lcdrig
