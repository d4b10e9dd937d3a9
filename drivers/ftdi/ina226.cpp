#include "drivers/ftdi/ina226.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "drivers/ftdi/i2c_master.hpp"

namespace lcdrig {
namespace {

enum class Register : std::uint8_t { configuration = 0, shunt = 1, flags = 6, maker = 0xFE };

constexpr int texas_instruments = 0x5449;
constexpr int conversion_ready = 0x0008;
constexpr int one_shunt_conversion = 0x4121;  // Triggered, 1.1 ms; the averaging goes in bits 9-11.
constexpr Duration conversion_time = 1100us;
constexpr auto averages = std::to_array({1, 4, 16, 64, 128});
constexpr double volts_per_step = 2.5e-6;
constexpr double offset_volts = 10e-6;
constexpr double gain_error = 0.001;

BusTiming bus_timing() {
  BusTiming timing;
  for (const Interval row :
       {Interval::i2c_scl_low, Interval::i2c_scl_high, Interval::i2c_start_setup,
        Interval::i2c_start_hold, Interval::i2c_stop_setup, Interval::i2c_bus_free}) {
    timing[row] = 2us;
  }
  return timing;
}

/// Register accesses that share one round trip.
class Batch {
 public:
  Batch(Channel& channel, int address)
      : channel_(channel),
        address_(address),
        stream_(channel.stream()),
        i2c_(stream_, timing_, false) {
    stream_.apply(I2cMaster::idle(stream_.pins(), false));
  }

  void write(Register target, int value) {
    begin(0, {static_cast<int>(target), value >> 8, value});
    i2c_.stop();
  }

  void wait(Duration time) { I2cMaster::wait_until(stream_, stream_.now().earliest + time); }

  void read(Register source) {
    begin(0, {static_cast<int>(source)});
    begin(1, {});
    const std::size_t high = i2c_.read(true);
    reads_.emplace_back(high, i2c_.read(false));
    i2c_.stop();
  }

  /// The registers that were read.
  std::vector<int> run() {
    const Bytes replies = channel_.run(stream_);
    if (!std::ranges::all_of(
            acknowledges_, [&](std::size_t at) { return I2cMaster::acknowledged(replies, at); })) {
      throw Error(
          "no INA226 answers at 0x{:02X}. Check BD0 to BD2 and its supply, or take the meter out "
          "of the fixture file.",
          address_);
    }
    std::vector<int> values;
    for (const auto& [high, low] : reads_) {
      values.push_back(I2cMaster::byte_read(replies, high) * 256 +
                       I2cMaster::byte_read(replies, low));
    }
    return values;
  }

 private:
  void begin(int read_bit, std::initializer_list<int> bytes) {
    i2c_.start();
    acknowledges_.push_back(i2c_.write(static_cast<std::uint8_t>(address_ * 2 + read_bit)));
    for (const int byte : bytes)
      acknowledges_.push_back(i2c_.write(static_cast<std::uint8_t>(byte)));
  }

  Channel& channel_;
  int address_;
  BusTiming timing_ = bus_timing();
  Stream stream_;
  I2cMaster i2c_;
  std::vector<std::size_t> acknowledges_;
  std::vector<std::pair<std::size_t, std::size_t>> reads_;
};

}  // namespace

Ina226::Ina226(Channel& channel, MeterSetup setup) : channel_(channel), setup_(std::move(setup)) {
  Batch batch(channel_, setup_.address);
  batch.read(Register::maker);
  if (const int maker = batch.run().front(); maker != texas_instruments) {
    throw Error("the device at 0x{:02X} is no INA226: its maker's code is 0x{:04X}. Fit an INA226.",
                setup_.address, maker);
  }
}

CurrentReading Ina226::read(Duration window) {
  const auto count = std::find_if(averages.begin(), averages.end() - 1,
                                  [&](int each) { return each * conversion_time >= window; });
  Batch batch(channel_, setup_.address);
  batch.write(Register::configuration,
              one_shunt_conversion | static_cast<int>(count - averages.begin()) << 9);
  batch.wait(scaled(*count * conversion_time, 1.11));  // Its clock may be 10% slow.
  batch.read(Register::flags);
  batch.read(Register::shunt);
  const std::vector<int> values = batch.run();
  if ((values[0] & conversion_ready) == 0) {
    throw Error("the INA226 at 0x{:02X} did not finish converting. Check its supply.",
                setup_.address);
  }

  const auto steps = static_cast<std::int16_t>(values[1]);
  const double current = steps * volts_per_step / setup_.shunt.si;
  const double error = std::abs(current) * (gain_error + setup_.tolerance) +
                       (offset_volts + volts_per_step) / setup_.shunt.si + setup_.offset.si;
  if (current < -2 * error - 20e-6) {
    throw Error("the INA226 at 0x{:02X} reads a negative current. Swap its IN+ and IN-.",
                setup_.address);
  }
  return {{{current}, {error}}, steps == 0x7FFF};
}

}  // namespace lcdrig
