#include "tests/usb/emulator/fx2_device.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

namespace lcdrig::emulator {
namespace {

enum Fx2Request { get_version = 0xB0, start = 0xB1, get_revision = 0xB2 };

constexpr int wide_flag = 0x20;
constexpr int fast_clock_flag = 0x40;

}  // namespace

Fx2Device::Fx2Device(Probes& probes, BenchClock& clock)
    : Device({0x1D50, 0x608D, 1, "sigrok", "fx2lafw", "sigrok FX2 16ch", {{0x82}}}),
      probes_(probes),
      clock_(clock) {}

std::optional<Bytes> Fx2Device::control(const VendorRequest& request) {
  if (request.request == get_version) return Bytes{1, 4};
  if (request.request == get_revision) return Bytes{1};
  if (request.request != start) return std::nullopt;
  const int flags = request.data.at(0);
  const int divisor = request.data.at(1) * 256 + request.data.at(2) + 1;
  rate_ = Frequency{((flags & fast_clock_flag) != 0 ? 48e6 : 30e6) / divisor};
  sample_size_ = (flags & wide_flag) != 0 ? 2 : 1;
  held_ = holds;
  sent_ = 0;
  edges_.clear();
  const Duration now = clock_.now();
  origin_ = now + lateness;
  levels_ = probes_.begin(now, *rate_);
  clock_.may_skip = false;
  on_start();
  return Bytes{};
}

void Fx2Device::submit(std::shared_ptr<Transfer> transfer) {
  reads_.push_back(std::move(transfer));
}

void Fx2Device::release() {
  if (!held_) return;
  held_ = false;
  const Duration now = clock_.now();
  origin_ += now + lateness - time_of(sent_);
  levels_ = probes_.begin(now, *rate_);
}

// libsigrok gives up after 64 transfers that time out empty. Only a stopped analyser lets them.
void Fx2Device::last_chance(Transfer& transfer) {
  if (!rate_ || time_of(sent_) - origin_ >= stops_after) return;
  if (held_) fill(transfer, 512);
  if (!held_ && &transfer == oldest(reads_)) advance();
}

void Fx2Device::advance() {
  if (held_) while_held();
  Transfer* read = oldest(reads_);
  if (!rate_ || read == nullptr || (held_ && sent_ > 0)) return;
  if (time_of(sent_) - origin_ >= stops_after) {
    unplugged = unplugs_as_it_stops;
    return;
  }
  if (!held_) {
    const Duration end = time_of(sent_ + static_cast<std::int64_t>(read->size / sample_size_));
    if (races) clock_.skip_to(end);
    Duration known = clock_.now();
    std::ranges::copy(probes_.take(known), std::back_inserter(edges_));
    if (known < end) return;
  }
  read->status = sent_ > 0 && std::exchange(garbles_second_transfer, false) ? -EPROTO : 0;
  fill(*read, read->size);
}

void Fx2Device::fill(Transfer& transfer, std::size_t bytes) {
  transfer.data.resize(bytes);
  const auto count = static_cast<std::int64_t>(bytes / sample_size_);
  for (std::int64_t done = 0; done < count;) {
    std::int64_t until = count;
    if (!held_ && !edges_.empty()) {
      const double at = ratio(edges_.front().time - origin_, 1s) * rate_->si;
      until = std::clamp(static_cast<std::int64_t>(std::ceil(at)) - sent_, done, count);
    }
    if (sample_size_ == 1) {
      std::fill_n(transfer.data.begin() + done, until - done, static_cast<std::uint8_t>(levels_));
    } else {
      const auto sample = static_cast<std::uint16_t>(levels_);
      std::uint8_t* const first = transfer.data.data();
      for (std::int64_t i = done; i < until; ++i) std::memcpy(first + 2 * i, &sample, 2);
    }
    done = until;
    if (done == count) break;
    levels_ = edges_.front().levels;
    edges_.pop_front();
  }
  sent_ += count;
}

Duration Fx2Device::time_of(std::int64_t sample) const {
  return origin_ + scaled(1s, static_cast<double>(sample) / rate_->si);
}

}  // namespace lcdrig::emulator
