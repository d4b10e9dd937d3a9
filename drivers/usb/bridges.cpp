#include "drivers/usb/bridges.hpp"

#include <libusb.h>

#include <algorithm>
#include <memory>

#include "core/base/names.hpp"
#include "drivers/usb/remedies.hpp"

namespace lcdrig {
namespace {

constexpr std::uint16_t ftdi_vendor = 0x0403;

struct Model {
  std::uint16_t product;
  std::uint16_t release;  ///< bcdDevice, which alone tells an FT2232H from an FT2232D.
  std::string_view name;
  std::optional<Chip> chip;
  std::string_view shortcoming;
};

constexpr auto models = std::to_array<Model>({
    {0x6014, 0x0900, "FT232H", Chip::ft232h, ""},
    {0x6010, 0x0700, "FT2232H", Chip::ft2232h, ""},
    {0x6001, 0x0600, "FT232R", {}, "has no MPSSE, and its bit-bang pulse widths are erratic"},
    {0x6010, 0x0500, "FT2232D", {}, "lacks the 60 MHz clock and high-speed USB"},
    {0x6011, 0x0800, "FT4232H", {}, "has only 8 pins on each channel"},
    {0x6015, 0x1000, "FT-X", {}, "has no MPSSE"},
});

void read_serial(libusb_device* device, std::uint8_t index, Bridge& bridge) {
  libusb_device_handle* handle = nullptr;
  const int opened = libusb_open(device, &handle);
  bridge.permitted = opened != LIBUSB_ERROR_ACCESS;
  if (opened != 0) return;
  std::array<unsigned char, 128> text{};
  const int size =
      index == 0 ? 0 : libusb_get_string_descriptor_ascii(handle, index, text.data(), text.size());
  libusb_close(handle);
  bridge.serial.assign(text.begin(), text.begin() + std::max(size, 0));
  std::ranges::replace_if(bridge.serial, [](char each) { return each < ' ' || each > '~'; }, '?');
}

std::optional<Bridge> identify(libusb_device* device) {
  libusb_device_descriptor ids{};
  if (libusb_get_device_descriptor(device, &ids) != 0 || ids.idVendor != ftdi_vendor) return {};
  const auto* const model = std::ranges::find_if(models, [&](const Model& each) {
    return each.product == ids.idProduct && each.release == ids.bcdDevice;
  });
  if (model == models.end()) return {};

  Bridge bridge{.model = std::string(model->name),
                .chip = model->chip,
                .bus = libusb_get_bus_number(device),
                .address = libusb_get_device_address(device)};
  read_serial(device, ids.iSerialNumber, bridge);
  if (!model->chip) {
    bridge.unfit =
        fmt::format("An {} {}. Use an FT232H or an FT2232H.", model->name, model->shortcoming);
  } else if (!bridge.permitted) {
    bridge.unfit = fmt::format("You have no permission to open {}. {}", bridge.node(), udev_remedy);
  } else if (libusb_get_device_speed(device) == LIBUSB_SPEED_FULL) {
    // A busy time is only sound if all of its commands arrive in one 512-byte packet.
    bridge.unfit =
        "It runs at 12 Mbit/s, where USB stalls would falsify busy times. Plug it into a "
        "high-speed port, with no full-speed hub or isolator on the way.";
  }
  return bridge;
}

std::string looked_for(const Fixture& fixture) {
  const Model& model = *std::ranges::find(models, fixture.chip, &Model::chip);
  std::string text =
      fmt::format("an {} (USB {:04x}:{:04x})", model.name, ftdi_vendor, model.product);
  if (fixture.bridge_serial.empty()) return text;
  return fmt::format("{} with the serial number \"{}\"", text, fixture.bridge_serial);
}

std::string names(const std::vector<Bridge>& bridges) {
  std::vector<std::string> each;
  for (const Bridge& bridge : bridges) each.push_back(bridge.name());
  return listed(each);
}

}  // namespace

std::string Bridge::name() const {
  return serial.empty() ? fmt::format("{} at {}", model, node()) : model + " " + serial;
}

std::string Bridge::node() const { return fmt::format("/dev/bus/usb/{:03}/{:03}", bus, address); }

std::vector<Bridge> list_bridges() {
  libusb_context* raw = nullptr;
  // It fails where there is no USB at all, as in most containers.
  if (libusb_init(&raw) != 0) return {};
  const std::unique_ptr<libusb_context, decltype(&libusb_exit)> context(raw, libusb_exit);
  libusb_device** devices = nullptr;
  const auto count = libusb_get_device_list(raw, &devices);
  std::vector<Bridge> bridges;
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    if (auto bridge = identify(devices[i])) bridges.push_back(*std::move(bridge));
  }
  libusb_free_device_list(devices, 1);
  std::ranges::sort(bridges, {}, &Bridge::node);
  return bridges;
}

Bridge choose_bridge(const Fixture& fixture, const std::vector<Bridge>& plugged_in) {
  std::vector<Bridge> matches;
  std::ranges::copy_if(plugged_in, std::back_inserter(matches), [&](const Bridge& bridge) {
    return bridge.chip == fixture.chip &&
           (fixture.bridge_serial.empty() || bridge.serial == fixture.bridge_serial);
  });
  if (matches.size() > 1) {
    throw Error(
        "fixture {} could mean {}. Name one in a fixture file, as serial = \"...\" under [bridge].",
        fixture.name, names(matches));
  }
  if (matches.size() == 1) {
    if (matches.front().unfit.empty()) return matches.front();
    throw Error("cannot use the {}. {}", matches.front().name(), matches.front().unfit);
  }
  if (plugged_in.empty()) {
    throw Error(
        "fixture {} needs {}, and no FTDI device is plugged in. Plug it in, or try the program "
        "with --fixture virtual.",
        fixture.name, looked_for(fixture));
  }
  const auto unfit =
      std::ranges::find_if(plugged_in, [](const Bridge& each) { return !each.unfit.empty(); });
  throw Error("fixture {} needs {}, and found only {}. {}", fixture.name, looked_for(fixture),
              names(plugged_in),
              unfit != plugged_in.end() ? unfit->unfit
                                        : "Plug it in, or correct [bridge] in the fixture file.");
}

}  // namespace lcdrig
