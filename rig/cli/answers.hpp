#pragma once

#include <map>
#include <string_view>

#include "core/bench/operator.hpp"

namespace lcdrig {

/// Answers from a file with one `pattern = answer` on each line; docs/inspection.md has the rules.
class AnswersFile final : public Operator {
 public:
  /// Throws an Error that names `origin` and the line.
  AnswersFile(std::string_view bytes, const std::string& origin);

  std::optional<Answer> ask(const Question& question) override;

 private:
  std::map<std::string, std::string> answers_;
};

/// What someone who misses nothing would say of a simulated glass.
Answer judge_simulated_glass(const Question& question);

}  // namespace lcdrig
