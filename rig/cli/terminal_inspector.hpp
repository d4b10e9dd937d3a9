#pragma once

#include "core/bench/operator.hpp"

namespace lcdrig {

/// Draws each pattern on standard error and takes the answer from standard input: one key at a
/// terminal, and otherwise a line, which is recorded as coming from a file.
class TerminalInspector final : public Operator {
 public:
  std::optional<Answer> ask(const Question& question) override;

 private:
  bool left_ = false;
};

}  // namespace lcdrig
