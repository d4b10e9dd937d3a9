#pragma once

#include <optional>
#include <string>

#include "core/profile/quantity.hpp"

namespace lcdrig {

/// One row of a datasheet table.
template <class T>
struct Limit {
  std::optional<T> min;
  std::optional<T> typ;
  std::optional<T> max;
  std::string source;  ///< Document and section, or "assumed" and why.

  [[nodiscard]] bool stated() const { return min || typ || max; }
};

/// "min 4.5 V, typ 5 V, max 5.5 V".
template <class T>
std::string bounds_text(const Limit<T>& limit) {
  std::string text;
  const auto add = [&](const char* label, const std::optional<T>& value) {
    if (value) text.append(text.empty() ? "" : ", ").append(label).append(to_text(*value));
  };
  add("min ", limit.min);
  add("typ ", limit.typ);
  add("max ", limit.max);
  return text;
}

}  // namespace lcdrig
