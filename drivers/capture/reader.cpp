#include "drivers/capture/reader.hpp"

#include "core/base/text.hpp"
#include "drivers/capture/formats.hpp"
#include "drivers/capture/limits.hpp"

namespace lcdrig {
namespace {

std::unique_ptr<CaptureReader> open_zip(Input input, const ReadOptions& options) {
  Archive archive(std::move(input));
  if (archive.has("metadata")) return open_sr(std::move(archive), options);
  if (archive.has("header")) return open_dsl(std::move(archive), options);
  if (archive.has("meta.json")) {
    throw Error(
        "{} is a Logic 2 session (.sal), whose format is closed. In Logic 2, choose File > Export "
        "Raw Data, as CSV or binary.",
        archive.name());
  }
  throw Error(
      "{} is a zip archive, but not a sigrok or DSView session. Unpack it, or if it is a workbook, "
      "export the sheet as CSV.",
      archive.name());
}

/// A simulator may print a line or two before the first keyword.
bool is_vcd(std::string_view start) {
  return trim(start).starts_with('$') || start.find("$timescale") != std::string_view::npos ||
         start.find("$enddefinitions") != std::string_view::npos;
}

std::unique_ptr<CaptureReader> open_text(Input input, const ReadOptions& options) {
  TextInput text(std::move(input));
  const std::string_view start = text.peek().substr(0, 4096);
  if (trim(text.peek()).empty()) throw Error("{} is empty. Export the capture again.", text.name());
  if (start.find('\0') != std::string_view::npos || start.starts_with("\x1F\x8B")) {
    throw Error(
        "{} is in no known format. Unpack it if it is compressed, or export the capture as VCD, "
        "CSV, sigrok .sr, DSView .dsl or Logic 2 binary.",
        text.name());
  }
  return is_vcd(start) ? open_vcd(std::move(text), options) : open_csv(std::move(text), options);
}

}  // namespace

void CaptureInfo::set_sample_rate(Frequency rate) {
  try {
    sample_rate = capture_limit::checked_rate(rate);
  } catch (const Error& error) {
    throw Error("{}: {}", source, error.what());
  }
  resolution = period_of(rate);
}

Lines Selection::bits_of(std::size_t channel) const {
  Lines result = 0;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    if (channels[i] == channel) result |= Lines{1} << i;
  }
  return result;
}

Lines Selection::bits() const {
  Lines result = 0;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    if (channels[i]) result |= Lines{1} << i;
  }
  return result;
}

std::unique_ptr<CaptureReader> open_capture(const std::string& path, const ReadOptions& options) {
  std::error_code ignored;  // Opening the file gives the cause.
  if (std::filesystem::is_directory(path, ignored)) return open_saleae(path, options);
  Input input(path);
  const std::string_view start = input.peek(16);
  if (start.starts_with("PK\3\4") || start.starts_with("PK\5\6")) {
    return open_zip(std::move(input), options);
  }
  if (start.starts_with(saleae_magic)) return open_saleae(path, options);
  if (start.starts_with('\x7F') && start.find("Data save") != std::string_view::npos) {
    throw Error(
        "{} is a Saleae Logic 1 session (.logicdata), whose format is closed. In Logic, choose "
        "Options > Export Data, as CSV or VCD.",
        input.name());
  }
  if (start.starts_with("\177ELF")) {
    throw Error("{} is a program, not a capture. To simulate AVR firmware, use --avr.",
                input.name());
  }
  return open_text(std::move(input), options);
}

}  // namespace lcdrig
