// Declares a command's arguments. It keeps CLI11, which is slow to compile, inside one file.
//
//   void add_greet(Command& program) {
//     Command command = program.subcommand("greet", "Say hello");
//     auto name = std::make_shared<std::string>();
//     command.argument("NAME", *name, "Whom to greet", Command::required);
//     command.action([name] { fmt::print("Hello, {}\n", *name); return all_well; });
//   }
//
// A word such as -1.5, -inf or -O2 is a value, not an option. A target's value when it is declared is its default.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace CLI {
class App;
}

namespace fpusim::cli {

// An action throws InputError to end with bad_input.
enum ExitStatus : int { all_well = 0, failed = 1, bad_input = 2 };

class Command {
 public:
  enum Need { optional, required };

  Command subcommand(const std::string& name, const std::string& description);

  // The heading, in --help, of the options declared from here on.
  void group(const std::string& heading) { group_ = heading; }
  void footer(const std::string& text);

  // `usage` is the option and the name of its value: "--count N".
  void flag(const std::string& name, bool& target, const std::string& description);
  void option(const std::string& usage, std::string& target, const std::string& description, Need need = optional);
  void option(const std::string& usage, std::vector<std::string>& target, const std::string& description);  // repeats
  // A number may be written 1000000, 1_000_000, 1,000,000, 1e6 or 0xf4240.
  void option(const std::string& usage, std::uint64_t& target, const std::string& description, Need need = optional);
  void option(const std::string& usage, std::optional<std::uint64_t>& target, const std::string& description);
  void choice(const std::string& name, std::string& target, const std::vector<std::string>& choices,
              const std::string& description);

  void argument(const std::string& name, std::string& target, const std::string& description, Need need = optional);
  void arguments(const std::string& name, std::vector<std::string>& target, const std::string& description,
                 Need need = optional);
  // Whatever follows "--".
  void passed_on(const std::string& name, std::vector<std::string>& target, const std::string& description);

  // Runs once the arguments are in their targets, and returns the exit status. It must keep the targets alive.
  void action(std::function<int()> run);

  // Parses a command line and runs the command it names. Reports any error, and returns the exit status.
  static int execute(int argc, const char* const* argv, const std::function<void(Command&)>& declare);

 private:
  Command(CLI::App& app, int& status) : app_(&app), status_(&status) {}

  CLI::App* app_;
  int* status_;
  std::string group_ = "Options";
};

// The words that started this process.
const std::vector<std::string>& command_line();

// Prints a line of news on standard error.
void tell(std::string_view line);

// Prints "fpusim: warning: ..." on standard error.
void warn(std::string_view message);

}  // namespace fpusim::cli
