#pragma once

#include <string_view>

namespace lcdrig {

inline constexpr std::string_view udev_remedy =
    "Copy fixtures/udev/60-lcdrig.rules to /etc/udev/rules.d/, then plug it in again.";

}  // namespace lcdrig
