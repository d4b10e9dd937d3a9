#include "rig/station/form.hpp"

#include <limits>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace lcdrig::station {

std::string Form::text(const std::string& name) const {
  const auto found = fields.find(name);
  if (found == fields.end()) return "";
  if (find_invalid_utf8(found->second)) throw Error("The {} is not UTF-8 text.", name);
  return std::string(trim(found->second));
}

int Form::number(const std::string& name) const {
  const auto value = parse_integer(text(name));
  if (!value || *value < 0 || *value > std::numeric_limits<int>::max()) {
    throw Error("The {} \"{}\" is not a whole number in range.", name, text(name));
  }
  return static_cast<int>(*value);
}

bool Form::flag(const std::string& name) const {
  const std::string value = text(name);
  if (!value.empty() && value != "true" && value != "false") {
    throw Error("The field {} is \"{}\". Use true or false.", name, value);
  }
  return value == "true";
}

std::vector<std::string> Form::list(const std::string& name) const {
  const std::string whole = text(name);
  std::vector<std::string> items;
  for (const std::string_view item : split(whole, ';')) {
    if (!trim(item).empty()) items.emplace_back(trim(item));
  }
  return items;
}

}  // namespace lcdrig::station
