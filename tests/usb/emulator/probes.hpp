#pragma once

#include <sstream>

#include "core/base/text.hpp"
#include "drivers/virtual/module_board.hpp"
#include "tests/usb/emulator/ftdi_device.hpp"
#include "tests/usb/emulator/fx2_device.hpp"

namespace lcdrig::emulator {

/// On the socket of the virtual bench, clipped on as the fixture file says.
class SocketProbes final : public Probes {
 public:
  SocketProbes(const AnalyserSetup& setup, ModuleBoard& board, FtdiDevice& bridge)
      : board_(board), bridge_(bridge) {
    for (const auto& [line, name] : setup.channels) {
      channels_[line] = parse_integer(name.substr(name.starts_with('D') ? 1 : 0)).value();
    }
  }

  Lines begin(Duration now, Frequency /*rate*/) override {
    board_.start_probing(now);
    return on_channels(board_.take_probed(now).back().levels);
  }

  std::vector<Edge> take(Duration& until) override {
    until = std::min(until, bridge_.settled_until());
    std::vector<Edge> edges = board_.take_probed(until);
    for (Edge& edge : edges) edge.levels = on_channels(edge.levels);
    return edges;
  }

 private:
  [[nodiscard]] Lines on_channels(Lines levels) const {
    Lines sample = 0;
    for (const auto& [line, channel] : channels_) sample |= Lines{has(levels, line)} << channel;
    return sample;
  }

  ModuleBoard& board_;
  FtdiDevice& bridge_;
  std::map<Line, long long> channels_;
};

/// On somebody's board, whose traffic is given as lines of "picoseconds levels".
class PlayedProbes final : public Probes {
 public:
  explicit PlayedProbes(const std::string& text) {
    std::istringstream lines(text);
    std::int64_t time = 0;
    for (Lines levels = 0; lines >> time >> levels;) traffic_.push_back({Duration{time}, levels});
  }

  // Each change comes a little early, so that rounding cannot move it to the next sample.
  Lines begin(Duration now, Frequency rate) override {
    edges_ = traffic_;
    for (Edge& edge : edges_) edge.time += now - period_of(rate) / 100;
    return traffic_.empty() ? 0 : traffic_.front().levels;
  }

  std::vector<Edge> take(Duration& /*until*/) override { return std::exchange(edges_, {}); }

 private:
  std::vector<Edge> traffic_;
  std::vector<Edge> edges_;
};

}  // namespace lcdrig::emulator
