#pragma once

#include <vector>

#include "core/bus/edge_sink.hpp"

namespace lcdrig {

/// Gathers levels into edges for a sink: one for each instant at which something changed.
class EdgeBatch {
 public:
  explicit EdgeBatch(EdgeSink& sink) : sink_(&sink) {}

  /// Times must not fall. Of several calls for one instant, the last counts.
  void set(Duration time, Lines levels) {
    if (time != now_.time) commit();
    now_ = {time, levels};
  }

  /// Hands on everything so far. Later calls must be for later times.
  void flush() {
    commit();
    now_.time = never;
    hand_on();
  }

 private:
  void commit() {
    if (now_.time == never || now_.levels == committed_) return;
    committed_ = now_.levels;
    edges_[size_].time = now_.time;
    edges_[size_].levels = now_.levels;
    if (++size_ == edges_.size()) hand_on();
  }

  void hand_on() {
    if (size_ > 0) sink_->take({edges_.data(), size_});
    size_ = 0;
  }

  EdgeSink* sink_;
  std::vector<Edge> edges_ = std::vector<Edge>(2048);
  std::size_t size_ = 0;
  Edge now_{never, 0};
  std::uint64_t committed_ = ~std::uint64_t{0};  ///< No levels equal it, so the first are kept.
};

}  // namespace lcdrig
