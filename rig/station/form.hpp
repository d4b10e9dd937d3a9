#pragma once

#include <map>
#include <string>
#include <vector>

namespace lcdrig::station {

/// The URL-encoded fields of a request. One that is absent is empty.
struct Form {
  std::map<std::string, std::string> fields;

  /// Trimmed. Throws an Error if it is not UTF-8.
  [[nodiscard]] std::string text(const std::string& name) const;

  /// Throws an Error unless it is a whole number from 0 up.
  [[nodiscard]] int number(const std::string& name) const;

  /// Throws an Error unless it is "true", "false" or empty.
  [[nodiscard]] bool flag(const std::string& name) const;

  /// Items between semicolons: a comma may be a decimal one.
  [[nodiscard]] std::vector<std::string> list(const std::string& name) const;
};

}  // namespace lcdrig::station
