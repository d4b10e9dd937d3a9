#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace lcdrig::lots {

class Sha256 {
 public:
  Sha256();
  ~Sha256();

  void add(std::string_view bytes);

  /// Ends the sum.
  std::string hexadecimal();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lcdrig::lots
