#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/text.hpp"

namespace lcdrig::lots {

/// A small number as people type it: with a decimal point or comma, and with or without `unit`.
inline std::optional<double> parse_decimal(std::string_view typed, std::string_view unit) {
  typed = trim(typed);
  if (lower(typed).ends_with(unit)) typed = trim(typed.substr(0, typed.size() - unit.size()));
  std::string text(typed);
  std::ranges::replace(text, ',', '.');
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value, std::chars_format::fixed);
  if (error != std::errc{} || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace lcdrig::lots
