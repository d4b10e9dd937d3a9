#pragma once

#include <span>
#include <string_view>

#include "drivers/virtual/specimen.hpp"

namespace lcdrig {

enum class Applies { everywhere, parallel, serial };

/// One kind of fault that a virtual module can be given.
struct FaultKind {
  std::string_view example;  ///< A whole spec, such as "stuck:db3=0".
  std::string_view effect;
  Applies applies;

  [[nodiscard]] bool applies_to(BusKind bus) const {
    return applies == Applies::everywhere ||
           (applies == Applies::parallel) == (bus == BusKind::parallel);
  }
};

std::span<const FaultKind> fault_catalogue();

/// Throws an Error, with an example, if `spec` is not a fault that this unit can have.
void add_fault(Specimen& unit, std::string_view spec);

}  // namespace lcdrig
