#pragma once

#include <span>

#include "core/bus/trace.hpp"

namespace lcdrig {

inline constexpr std::size_t line_count = names_of(Line{}).size();
inline constexpr Lines all_lines = (Lines{1} << line_count) - 1;
inline constexpr Lines low_nibble_lines = 0x0F;
inline constexpr Lines high_nibble_lines = 0xF0;
inline constexpr Lines address_lines = bit(Line::rs) | bit(Line::rw);

/// The upper half of an Edge's levels marks the lines that a capture gives as "x".
constexpr Lines undefined(Lines lines) { return lines << line_count; }

/// Stands for an event that did not happen.
inline constexpr Duration never = Duration::min();

/// Takes a capture of any length, piece by piece. The first edge gives the levels at its start.
class EdgeSink {
 public:
  virtual ~EdgeSink() = default;

  /// Times rise from one edge to the next, and from one call to the next.
  virtual void take(std::span<const Edge> edges) = 0;
};

}  // namespace lcdrig
