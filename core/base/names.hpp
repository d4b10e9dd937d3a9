#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace lcdrig {

/// An enumeration gets its names in files and messages by declaring, beside itself,
///   constexpr auto names_of(Colour) { return std::to_array<std::string_view>({"red", "green"}); }
template <class Enum>
concept Named = requires(Enum value) { names_of(value); };

template <Named Enum>
std::string name_of(Enum value) {
  return std::string(names_of(value).at(static_cast<std::size_t>(value)));
}

template <Named Enum>
std::vector<std::string> all_names() {
  const auto names = names_of(Enum{});
  return {names.begin(), names.end()};
}

template <Named Enum>
std::vector<Enum> all_values() {
  std::vector<Enum> values(names_of(Enum{}).size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<Enum>(i);
  return values;
}

template <Named Enum>
std::optional<Enum> find_named(std::string_view name) {
  for (const Enum value : all_values<Enum>()) {
    if (same_name(name_of(value), trim(name))) return value;
  }
  return std::nullopt;
}

/// Throws an Error, with a suggestion, if there is no such `noun`.
template <Named Enum>
Enum parse_named(std::string_view name, std::string_view noun) {
  if (const auto value = find_named<Enum>(name)) return *value;
  throw Error("unknown {} \"{}\". {}", noun, name, suggestion(name, all_names<Enum>()));
}

}  // namespace lcdrig
