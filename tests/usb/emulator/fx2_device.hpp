#pragma once

#include <functional>

#include "core/bus/trace.hpp"
#include "tests/usb/emulator/device.hpp"

namespace lcdrig::emulator {

/// What an analyser's probes are clipped to. Bit n of an Edge's levels is channel n.
class Probes {
 public:
  virtual ~Probes() = default;

  /// Gives the levels at `now`.
  virtual Lines begin(Duration now, Frequency rate) = 0;
  /// The edges that have not been taken yet. They are complete up to `until`, which it may lower.
  virtual std::vector<Edge> take(Duration& until) = 0;
};

/// A 16-channel analyser that already runs the fx2lafw firmware.
class Fx2Device final : public Device {
 public:
  Fx2Device(Probes& probes, BenchClock& clock);

  std::optional<Bytes> control(const VendorRequest& request) override;
  void submit(std::shared_ptr<Transfer> transfer) override;
  void last_chance(Transfer& transfer) override;
  void advance() override;

  /// Ends a hold: the next sample is taken now.
  void release();

  /// From the start command, or the end of a hold, to the first sample.
  Duration lateness{};
  /// Its FIFO overflows after this much of a capture, which ends it with no notice.
  Duration stops_after = Duration::max();
  bool unplugs_as_it_stops = false;
  bool races = false;  ///< It samples as fast as the host takes them.
  bool garbles_second_transfer = false;
  /// Until release(), time stands still for it: it sends only what keeps the host waiting.
  bool holds = false;
  std::function<void()> on_start = [] {};
  std::function<void()> while_held = [] {};

 private:
  void fill(Transfer& transfer, std::size_t bytes);
  [[nodiscard]] Duration time_of(std::int64_t sample) const;

  Probes& probes_;
  BenchClock& clock_;
  Transfers reads_;
  std::optional<Frequency> rate_;
  std::size_t sample_size_ = 1;
  bool held_ = false;
  Duration origin_{};
  std::int64_t sent_ = 0;
  Lines levels_ = 0;
  std::deque<Edge> edges_;
};

}  // namespace lcdrig::emulator
