#include "drivers/sigrok/acquisition.hpp"

#include "core/base/error.hpp"
#include "core/base/interrupt.hpp"
#include "drivers/sigrok/glib.hpp"
#include "drivers/usb/patience.hpp"

namespace lcdrig::sigrok {
namespace {

/// This thread's own GLib main context, which wakes at least every Patience::poll.
class EventLoop {
 public:
  EventLoop() {
    g_main_context_push_thread_default(context_);
    GSource* tick = g_timeout_source_new(Patience::poll.count());
    g_source_set_callback(
        tick, [](gpointer) -> gboolean { return G_SOURCE_CONTINUE; }, nullptr, nullptr);
    g_source_attach(tick, context_);
    g_source_unref(tick);
  }
  ~EventLoop() {
    g_main_context_pop_thread_default(context_);
    g_main_context_unref(context_);
  }
  EventLoop(const EventLoop&) = delete;
  EventLoop& operator=(const EventLoop&) = delete;

  void turn() { g_main_context_iteration(context_, TRUE); }

 private:
  GMainContext* context_ = g_main_context_new();
};

}  // namespace

Acquisition::Acquisition(Device& device, Hooks hooks)
    : device_(device),
      hooks_(std::move(hooks)),
      thread_([this](const std::stop_token& stop) { run(stop); }) {
  if (!wait_until([this] { return started_; }, 60s)) {
    throw Error("the {} waited a minute for another capture to end. Run it again.", device.name());
  }
}

bool Acquisition::wait_until(const std::function<bool()>& done, Duration silence) {
  Patience patience(silence);
  auto held = lock();
  for (std::int64_t seen = packets_;; changed_.wait_for(held, Patience::poll)) {
    if (failure_) std::rethrow_exception(failure_);
    throw_if_interrupted();
    if (done()) return true;
    const bool silent = patience.has_run_out();
    if (std::exchange(seen, packets_) != packets_) {
      patience.renew();
    } else if (ended_ || silent) {
      return false;
    }
  }
}

void Acquisition::run(const std::stop_token& stop) {
  std::unique_lock turn(library_lock(), std::defer_lock);
  while (!turn.try_lock_for(Patience::poll)) {
    if (stop.stop_requested()) return;
  }
  try {
    take_complaints();
    hooks_.prepare();
    run_session(stop);
  } catch (...) {
    update([this] { failure_ = std::current_exception(); });
  }
  update([this] { ended_ = true; });
}

void Acquisition::run_session(const std::stop_token& stop) {
  bool stopped = false;
  sr_session* raw = nullptr;
  sr_session_new(device_.context(), &raw);
  const std::unique_ptr<sr_session, decltype(&sr_session_destroy)> session(raw, sr_session_destroy);
  // A failed start leaves a source in the loop, which calls into the session as the loop goes.
  EventLoop loop;
  sr_session_dev_add(raw, device_.instance());
  sr_session_datafeed_callback_add(
      raw,
      [](const sr_dev_inst*, const sr_datafeed_packet* packet, void* self) {
        static_cast<Acquisition*>(self)->take(*packet);
      },
      this);
  sr_session_stopped_callback_set(
      raw, [](void* flag) { *static_cast<bool*>(flag) = true; }, &stopped);

  if (sr_session_start(raw) != SR_OK) {
    const std::string complaints = take_complaints();
    // The transfers that a failed start cancels still point at the session until they come back.
    for (Patience patience(200ms); !patience.has_run_out();) loop.turn();
    throw Error("the {} would not start. Check its cable, or try a lower sample rate.{}",
                device_.name(), complaints);
  }
  update([this] { started_ = true; });
  while (!stopped && !stop.stop_requested()) loop.turn();
  if (!stopped) sr_session_stop(raw);
  for (Patience patience(5s); !stopped && !patience.has_run_out();) loop.turn();
}

void Acquisition::take(const sr_datafeed_packet& packet) noexcept {
  update([&] {
    ++packets_;
    try {
      if (!failure_) hooks_.receive(packet);
    } catch (...) {
      failure_ = std::current_exception();
    }
  });
}

void Acquisition::update(const std::function<void()>& change) {
  const auto held = lock();
  change();
  changed_.notify_all();
}

}  // namespace lcdrig::sigrok
