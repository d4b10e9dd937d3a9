#pragma once

#include <string>
#include <vector>

namespace lcdrig {

/// Something that `lcdrig doctor` has found out about the rig. It never judges a module.
struct RigFinding {
  enum class Kind { ok, note, problem };

  Kind kind;
  std::string text;  ///< A problem's includes the remedy.
};

using RigFindings = std::vector<RigFinding>;

}  // namespace lcdrig
