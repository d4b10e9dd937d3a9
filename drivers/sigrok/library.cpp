#include "drivers/sigrok/library.hpp"

#include <libsigrok/libsigrok.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdio>
#include <span>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace lcdrig::sigrok {
namespace {

std::mutex complaints_lock;
std::vector<std::string> complaints;

std::atomic<std::int64_t> failed_transfer_count{0};

bool tells_of_failed_transfer(std::string_view message) {
  return std::ranges::any_of(std::array{"ERROR", "STALL", "OVERFLOW"}, [&](const char* status) {
    return message.find(fmt::format("status LIBUSB_TRANSFER_{}", status)) != std::string_view::npos;
  });
}

int keep_complaint(void* /*unused*/, int level, const char* format, va_list arguments) {
  std::array<char, 200> text{};
  std::vsnprintf(text.data(), text.size(), format, arguments);
  if (tells_of_failed_transfer(text.data())) ++failed_transfer_count;
  if (level > SR_LOG_WARN) return SR_OK;
  const std::scoped_lock lock(complaints_lock);
  if (complaints.size() < 3 && std::ranges::find(complaints, text.data()) == complaints.end()) {
    complaints.emplace_back(text.data());
  }
  return SR_OK;
}

bool takes(GArray* keys, std::uint32_t key) {
  if (keys == nullptr) return false;
  const std::span all(reinterpret_cast<const std::uint32_t*>(keys->data), keys->len);
  const bool found = std::ranges::find(all, key) != all.end();
  g_array_free(keys, TRUE);
  return found;
}

}  // namespace

std::timed_mutex& library_lock() {
  static std::timed_mutex lock;
  return lock;
}

std::shared_ptr<Library> Library::get() {
  static std::weak_ptr<Library> shared;
  auto library = shared.lock();
  if (!library) shared = library = std::make_shared<Library>();
  return library;
}

Library::Library() {
  sr_log_callback_set(keep_complaint, nullptr);
  sr_log_loglevel_set(SR_LOG_DBG);  // For failed_transfers().
  if (sr_init(&context_) != SR_OK) {
    throw Error("libsigrok cannot start. Check that /dev/bus/usb exists.{}", take_complaints());
  }
}

Library::~Library() { sr_exit(context_); }

sr_dev_driver* Library::driver(std::string_view name) {
  std::vector<std::string> known;
  for (sr_dev_driver** each = sr_driver_list(context_); *each != nullptr; ++each) {
    known.emplace_back((*each)->name);
    if (known.back() != name) continue;
    if ((*each)->context == nullptr && sr_driver_init(context_, *each) != SR_OK) {
      throw Error("libsigrok's {} driver cannot start.{}", name, take_complaints());
    }
    return *each;
  }
  const std::string near_miss = suggestion(name, known);
  throw Error("libsigrok has no driver \"{}\". {}", name,
              near_miss.ends_with('?') ? near_miss : "`sigrok-cli -L` lists them.");
}

std::vector<std::string> Library::analyser_drivers() const {
  std::vector<std::string> names;
  for (sr_dev_driver** each = sr_driver_list(context_); *each != nullptr; ++each) {
    // The scan of ftdi-la takes every bridge for an analyser, and demo is no device.
    const std::string_view name = (*each)->name;
    if (name == "ftdi-la" || name == "demo") continue;
    if (takes(sr_dev_options(*each, nullptr, nullptr), SR_CONF_LOGIC_ANALYZER) &&
        !takes(sr_dev_options(*each, nullptr, nullptr), SR_CONF_OSCILLOSCOPE) &&
        !takes(sr_driver_scan_options_list(*each), SR_CONF_SERIALCOMM)) {
      names.emplace_back(name);
    }
  }
  return names;
}

std::int64_t failed_transfers() { return failed_transfer_count; }

std::string take_complaints() {
  const std::scoped_lock lock(complaints_lock);
  std::string text = complaints.empty() ? "" : " libsigrok says:";
  for (const std::string& each : std::exchange(complaints, {})) text += " " + each;
  return text;
}

}  // namespace lcdrig::sigrok
