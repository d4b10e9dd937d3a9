#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#include "core/base/error.hpp"
#include "drivers/capture/reader.hpp"

// What the targets for the capture readers share.
namespace lcdrig::fuzz {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// The path of a file in memory, which holds `content` until the next call.
inline std::string file_with(std::string_view content) {
  static const int file = memfd_create("input", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, content.data(), content.size(), 0) < 0) std::abort();
  return "/proc/self/fd/" + std::to_string(file);
}

/// A reader either throws an Error, or gives edges of the selected lines in rising time.
template <class Open>
void read_through(const Open& open) {
  struct Sink final : EdgeSink {
    void take(std::span<const Edge> edges) override {
      for (const Edge& edge : edges) {
        if (edge.time <= last || (edge.levels & ~(selected | undefined(selected))) != 0)
          std::abort();
        last = edge.time;
      }
    }
    Lines selected = 0;
    Duration last = never;
  } sink;
  try {
    const std::unique_ptr<CaptureReader> reader = open();
    Selection selection{.pulled_up = high_nibble_lines};
    for (std::size_t i = 0; i < std::min(line_count, reader->info.channels.size()); ++i) {
      selection.channels[i] = i;
    }
    sink.selected = selection.bits();
    if (reader->read(selection, sink) < sink.last) std::abort();
  } catch (const Error&) {
    return;
  }
}

}  // namespace lcdrig::fuzz
