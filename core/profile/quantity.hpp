#pragma once

#include <compare>
#include <string>
#include <string_view>

#include "core/base/time.hpp"

namespace lcdrig {

/// A physical value in its SI unit. Time is Duration, an integer.
template <class Dimension>
struct Quantity {
  double si = 0;

  friend constexpr auto operator<=>(Quantity, Quantity) = default;
  friend constexpr Quantity operator+(Quantity a, Quantity b) { return {a.si + b.si}; }
  friend constexpr Quantity operator-(Quantity a, Quantity b) { return {a.si - b.si}; }
  friend constexpr Quantity operator*(Quantity a, double factor) { return {a.si * factor}; }
};

using Frequency = Quantity<struct FrequencyDimension>;
using Voltage = Quantity<struct VoltageDimension>;
using Current = Quantity<struct CurrentDimension>;
using Resistance = Quantity<struct ResistanceDimension>;

template <class Dimension>
constexpr double in_si(Quantity<Dimension> value) {
  return value.si;
}
constexpr double in_si(Duration value) { return ratio(value, 1s); }

constexpr Duration period_of(Frequency frequency) { return scaled(1s, 1 / frequency.si); }
constexpr Frequency frequency_of(Duration period) { return {ratio(1s, period)}; }

/// Reads "140 ns", "1.5mA", "37 µs" or "24 MHz". Throws an Error if the unit is missing or is not
/// one of T's, or if the value is negative.
template <class T>
T parse_quantity(std::string_view text);

struct Unit {
  std::string_view symbol;
  double si;  ///< Its size.
};

/// The unit in which `value` reads best: "us" for 37 us.
template <class T>
Unit natural_unit(T value);

/// "1.52 ms", to the given number of significant digits.
template <class T>
std::string to_text(T value, int digits = 4);

}  // namespace lcdrig
