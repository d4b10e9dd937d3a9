#include "core/bus/history.hpp"

#include <algorithm>

#include "core/base/names.hpp"

namespace lcdrig {
namespace {

/// More than the decoders look ahead.
constexpr std::ptrdiff_t edges_kept = 8192;
constexpr std::ptrdiff_t most_edges_drawn = 400;

double in_nanoseconds(Duration time) { return ratio(time, 1ns); }

}  // namespace

void History::add(std::span<const Edge> edges) {
  if (std::ssize(edges_) > 8 * edges_kept) edges_.erase(edges_.begin(), edges_.end() - edges_kept);
  edges_.insert(edges_.end(), edges.begin(), edges.end());
}

std::optional<Waveform> History::around(Duration from, Duration to) const {
  if (from > to) std::swap(from, to);
  if (edges_.empty() || from < edges_.front().time) return std::nullopt;
  const auto after = [&](Duration time) {
    return std::ranges::upper_bound(edges_, time, {}, &Edge::time);
  };

  // A short interval is shown among its neighbours, but not so small that it vanishes.
  const auto later = after(to);
  const Duration to_neighbours =
      later == edges_.end()
          ? 0s
          : (later + std::min<std::ptrdiff_t>(2, edges_.end() - later - 1))->time - to;
  const Duration length = std::max<Duration>(to - from, 100ns);
  const Duration margin =
      std::max(length / 4, std::min(to_neighbours, 10 * std::min<Duration>(length, 1ms)));
  const Duration start = std::max(from - margin, edges_.front().time);
  const auto first = after(start) - 1;
  const auto last = first + std::min(after(to + margin) - first, most_edges_drawn);
  const Duration stop = last == after(to + margin) ? to + margin : last->time;

  Waveform waveform{in_nanoseconds(start), in_nanoseconds(stop), in_nanoseconds(from),
                    in_nanoseconds(std::min(to, stop))};
  std::vector<Line> lines = all_values<Line>();
  std::ranges::reverse(lines);
  for (const Line line : lines) {
    if (!has(shown_, line)) continue;
    Waveform::Signal signal{upper(name_of(line)), has(first->levels, line)};
    for (auto edge = first + 1; edge != last; ++edge) {
      if (has(edge->levels ^ (edge - 1)->levels, line)) {
        signal.toggles_ns.push_back(in_nanoseconds(edge->time));
      }
    }
    waveform.signals.push_back(std::move(signal));
  }
  return waveform;
}

}  // namespace lcdrig
