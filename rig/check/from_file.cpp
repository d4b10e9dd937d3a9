#include "core/base/names.hpp"
#include "rig/check/file_wiring.hpp"

namespace lcdrig {

Checked check_file(const CheckRequest& request, const std::string& path,
                   std::optional<Duration> timescale) {
  const auto reader = open_capture(path, {request.sample_rate, timescale});
  const CaptureInfo& info = reader->info;
  FileWiring wiring(request, info);
  DeferredCheck check(request, [&](const Lead& lead) { return wiring.decide(lead); });
  Checked checked = check.finish(reader->read(wiring.selection(), check));

  Record& record = checked.record;
  CaptureFacts& capture = *record.capture;
  capture.source = info.source;
  capture.format = info.format;
  capture.map = wiring.map_option();
  if (info.sample_rate) capture.sample_rate_hz = info.sample_rate->si;
  record.notes.insert(record.notes.begin(), info.notes.begin(), info.notes.end());
  if (wiring.is_from_traffic()) {
    const bool has_space = capture.map.find_first_of(" []") != std::string::npos;
    record.notes.insert(
        record.notes.begin(),
        fmt::format("The channels were worked out from the traffic: --map {0}{1}{0}",
                    has_space ? "'" : "", capture.map));
  }
  if (record.firmware->transfers == 0) {
    record.notes.push_back(
        fmt::format("The file was read as {}. {}", capture.map, channel_list(info)));
  }
  return checked;
}

}  // namespace lcdrig
