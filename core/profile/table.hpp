#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/names.hpp"
#include "core/profile/limit.hpp"

namespace lcdrig {

/// A table of a TOML file that a person typed. Keys match as same_name() does. A getter gives
/// nothing for an absent key, and throws an Error with the file, line and key for a wrong value.
class Table {
 public:
  /// `origin` names the file in messages.
  static Table parse(std::string_view bytes, std::string origin);

  /// Refuses any other key, suggesting the nearest.
  void allow_only(const std::vector<std::string>& known) const;
  [[noreturn]] void reject(std::string_view key, std::string_view problem) const;

  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] bool has(std::string_view key) const;

  [[nodiscard]] std::optional<std::string> text(std::string_view key) const;
  [[nodiscard]] std::optional<bool> flag(std::string_view key) const;
  [[nodiscard]] std::optional<double> number(std::string_view key) const;
  [[nodiscard]] std::optional<int> integer(std::string_view key, int least, int most) const;
  [[nodiscard]] std::optional<Table> table(std::string_view key) const;

  [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;
  [[nodiscard]] std::vector<int> integers(std::string_view key, int least, int most) const;
  [[nodiscard]] std::vector<Table> tables(std::string_view key) const;

  [[nodiscard]] std::string required_text(std::string_view key) const {
    return required(key, text(key));
  }

  template <class T>
  [[nodiscard]] T required(std::string_view key, std::optional<T> value) const {
    if (!value) reject(key, "this key is missing. Add it.");
    return *std::move(value);
  }

  template <class T>
  [[nodiscard]] std::optional<T> quantity(std::string_view key) const {
    return parsed(key, parse_quantity<T>);
  }

  template <Named Enum>
  [[nodiscard]] std::optional<Enum> named(std::string_view key) const {
    return parsed(key, [&](std::string_view name) { return parse_named<Enum>(name, key); });
  }

  /// `key = { min = "4.5 V", typ = "5 V", max = "5.5 V", source = "..." }`
  template <class T>
  [[nodiscard]] std::optional<Limit<T>> limit(std::string_view key) const {
    const auto row = table(key);
    if (!row) return std::nullopt;
    row->allow_only({"min", "typ", "max", "source"});
    Limit<T> result{row->quantity<T>("min"), row->quantity<T>("typ"), row->quantity<T>("max"),
                    row->required_text("source")};
    const auto above = [](auto a, auto b) { return a && b && *a > *b; };
    if (!result.stated()) reject(key, "this limit has no value. Add min, typ or max.");
    if (above(result.min, result.typ) || above(result.typ, result.max) ||
        above(result.min, result.max)) {
      reject(key, "min, typ and max are out of order. Check their units.");
    }
    return result;
  }

  /// Passes the value, as typed, to `parse`, and adds the place to any Error that it throws.
  template <class Parse>
  auto parsed(std::string_view key, const Parse& parse) const
      -> std::optional<decltype(parse(key))> {
    const auto typed = scalar(key);
    if (!typed) return std::nullopt;
    try {
      return parse(*typed);
    } catch (const Error& error) {
      reject(key, error.what());
    }
  }

 private:
  struct Node;
  explicit Table(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
  [[nodiscard]] std::optional<std::string> scalar(std::string_view key) const;

  std::shared_ptr<const Node> node_;
};

/// `text` as a TOML string, quotes included.
std::string toml_string(std::string_view text);

}  // namespace lcdrig
