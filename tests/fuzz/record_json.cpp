// A record may have been edited or damaged. If it is accepted, every report can be made from it.
#include "reports/json/record_json.hpp"

#include "core/base/error.hpp"
#include "reports/html/report.hpp"
#include "reports/junit/junit.hpp"
#include "reports/terminal/summary.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace lcdrig;
  Record record;
  try {
    record = record_from_json({reinterpret_cast<const char*>(data), size}, "record.json");
  } catch (const Error&) {
    return 0;
  }
  record_from_json(record_to_json(record), "rewritten");
  html_report(record);
  junit_xml(record);
  terminal_summary(record, false);
  return 0;
}
