#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

struct sr_context;
struct sr_dev_driver;

namespace lcdrig::sigrok {

/// libsigrok keeps its drivers' state in globals, and a session handles the USB events of every
/// other. So the process has one context, and whoever calls into it holds this lock.
std::timed_mutex& library_lock();

/// That one context, for as long as anything uses it. Hold the lock to get, use or release it.
class Library {
 public:
  static std::shared_ptr<Library> get();

  Library();
  ~Library();
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;

  [[nodiscard]] sr_context* context() const { return context_; }

  /// Ready to scan. Throws an Error, with a suggestion, if there is none of that name.
  sr_dev_driver* driver(std::string_view name);

  /// The drivers of logic analysers that can be found with no port being named.
  [[nodiscard]] std::vector<std::string> analyser_drivers() const;

 private:
  sr_context* context_ = nullptr;
};

/// What libsigrok has logged since the last call, as " libsigrok says: ...", or nothing. Its return
/// codes seldom tell the cause.
std::string take_complaints();

/// How many USB transfers have failed so far. The fx2lafw, DSLogic and Logic16 drivers drop such a
/// transfer and carry on, which cuts time out of a capture. Only their debug log tells of it.
std::int64_t failed_transfers();

}  // namespace lcdrig::sigrok
