#include "drivers/ftdi/i2c_master.hpp"

#include <algorithm>

namespace lcdrig {
namespace {

constexpr Pin scl{tck_pin};
constexpr Pin sda_out{tdi_pin};
constexpr Pin sda_in{tdo_pin};

}  // namespace

PinState I2cMaster::idle(PinState pins, bool open_drain) {
  pins.drive(scl, true);
  return open_drain ? pins.drive(sda_out, true) : pins.release(sda_out);
}

void I2cMaster::wait_until(Stream& stream, Duration earliest) {
  if (earliest - stream.now().earliest < 2us) {
    stream.pad_until(earliest, Clock::must_rest);
    return;
  }
  const PinState before = stream.pins();
  // Only the direction changes: were the level to change with it, SCL could glitch low.
  stream.apply({before.levels, static_cast<std::uint16_t>(before.outputs & ~scl.mask())});
  stream.pad_until(earliest, Clock::may_run);
  stream.apply(before);
}

void I2cMaster::start() {
  if (in_frame_) raise_scl_with(true);
  set_sda(false, in_frame_ ? rose_at_ + timing_[Interval::i2c_start_setup] : free_at_);
  lower_scl(stream_.now().earliest + timing_[Interval::i2c_start_hold]);
  in_frame_ = true;
}

void I2cMaster::stop() {
  raise_scl_with(false);
  set_sda(true, rose_at_ + timing_[Interval::i2c_stop_setup]);
  free_at_ = stream_.now().earliest + timing_[Interval::i2c_bus_free];
  in_frame_ = false;
}

std::size_t I2cMaster::write(std::uint8_t byte) {
  for (int bit = 7; bit >= 0; --bit) clock_bit(((byte >> bit) & 1) != 0, false);
  return clock_bit(true, true);
}

std::size_t I2cMaster::read(bool acknowledge) {
  const std::size_t position = stream_.reply_size();
  for (int bit = 0; bit < 8; ++bit) clock_bit(true, true);
  clock_bit(!acknowledge, false);
  return position;
}

bool I2cMaster::acknowledged(const Bytes& replies, std::size_t position) {
  return Stream::pins_in(replies, position, sda_in.mask()) == 0;
}

std::uint8_t I2cMaster::byte_read(const Bytes& replies, std::size_t position) {
  int byte = 0;
  for (std::size_t bit = 0; bit < 8; ++bit) {
    byte = byte * 2 + (acknowledged(replies, position + bit) ? 0 : 1);
  }
  return static_cast<std::uint8_t>(byte);
}

std::size_t I2cMaster::clock_bit(bool level, bool listen) {
  raise_scl_with(level);
  const std::size_t position =
      listen ? stream_.sample(sda_in.mask(), rose_at_, Clock::must_rest) : 0;
  lower_scl(std::max(rose_at_ + timing_[Interval::i2c_scl_high],
                     fell_at_ + timing_[Interval::i2c_scl_period]));
  return position;
}

void I2cMaster::raise_scl_with(bool sda) {
  set_sda(sda, fell_at_ + timing_[Interval::i2c_data_hold]);
  stream_.pad_until(std::max({fell_at_ + timing_[Interval::i2c_scl_low],
                              rose_at_ + timing_[Interval::i2c_scl_period],
                              stream_.now().earliest + timing_[Interval::i2c_data_setup]}),
                    Clock::must_rest);
  stream_.apply(stream_.pins().drive(scl, true));
  rose_at_ = stream_.now().earliest;
}

void I2cMaster::lower_scl(Duration earliest) {
  stream_.pad_until(earliest, Clock::must_rest);
  stream_.apply(stream_.pins().drive(scl, false));
  fell_at_ = stream_.now().earliest;
}

void I2cMaster::set_sda(bool level, Duration earliest) {
  stream_.pad_until(earliest, Clock::must_rest);
  PinState pins = stream_.pins();
  stream_.apply(level && !open_drain_ ? pins.release(sda_out) : pins.drive(sda_out, level));
}

}  // namespace lcdrig
