#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace lcdrig {

enum class Need { optional, required };

/// A command, or the program itself. It keeps CLI11, which is slow to compile, in one file.
/// A name with no leading dash is a positional argument.
class Command {
 public:
  /// Gives the exit status. An Error that escapes is printed, and gives status 2.
  using Action = std::function<int()>;

  /// Declares the program's commands through `declare`, then runs the one that was asked for.
  static int main(int argc, const char* const* argv, const std::function<void(Command)>& declare);

  /// A command that only groups others needs no action.
  Command subcommand(const std::string& name, const std::string& summary,
                     const std::string& example);

  Command& flag(const std::string& name, bool& value, const std::string& help);
  Command& option(const std::string& name, std::string& value, const std::string& help,
                  Need need = Need::optional);
  /// May be given many times.
  Command& option(const std::string& name, std::vector<std::string>& values,
                  const std::string& help, Need need = Need::optional);
  Command& option(const std::string& name, std::optional<long long>& value, long long least,
                  long long most, const std::string& help, Need need = Need::optional);

  /// The options' storage must outlive the parse, so let the action own it.
  void action(Action action);

 private:
  Command(CLI::App& app, Action& chosen) : app_(&app), chosen_(&chosen) {}

  CLI::App* app_;
  Action* chosen_;
};

}  // namespace lcdrig
