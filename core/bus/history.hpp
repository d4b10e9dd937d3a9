#pragma once

#include <optional>
#include <vector>

#include "core/bus/edge_sink.hpp"
#include "core/record/check.hpp"

namespace lcdrig {

/// The latest edges of a capture, from which to draw what a finding looked like.
class History {
 public:
  explicit History(Lines shown) : shown_(shown) {}

  void add(std::span<const Edge> edges);

  /// The interval and some edges either side. Nothing if it is too long ago.
  [[nodiscard]] std::optional<Waveform> around(Duration from, Duration to) const;

 private:
  Lines shown_;
  std::vector<Edge> edges_;
};

}  // namespace lcdrig
