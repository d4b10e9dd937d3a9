#include "reports/json/record_json.hpp"

#include "core/base/files.hpp"
#include "reports/json/record_fields.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t largest_record = 64 * 1024 * 1024;
constexpr int deepest_nesting = 32;

json::Json parse_shallow(const std::string& text) {
  return json::Json::parse(text, [](int depth, auto /*event*/, const json::Json& /*parsed*/) {
    if (depth > deepest_nesting) throw Error("nested more than {} deep", deepest_nesting);
    return true;
  });
}

}  // namespace

std::string record_to_json(const Record& record) { return json::document(json::write(record)); }

Record record_from_json(std::string_view json, std::string_view origin) {
  const std::string text = decode_text(json, origin);
  Record record;
  try {
    const json::Json parsed = parse_shallow(text);
    json::FieldReader{parsed}("format", record.format);
    if (record.format <= Record::current_format) json::read(parsed, record);
  } catch (const std::exception& error) {
    throw Error("{} is not an lcdrig record ({}). Give a record.json that --out wrote.", origin,
                error.what());
  }
  if (record.format > Record::current_format) {
    throw Error("{} has format {}, from a later lcdrig. Upgrade the program.", origin,
                record.format);
  }
  return record;
}

Record read_record(const std::filesystem::path& path) {
  return record_from_json(read_file(path, largest_record), path.string());
}

}  // namespace lcdrig
