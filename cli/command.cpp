#include "cli/command.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace fpusim::cli {
namespace {

using Words = std::vector<std::string>;

// CLI11 takes -inf for an option, splits [a,b] in two, and does not say what followed "--". So such a word reaches it
// behind a mark.
constexpr char value_mark = '\x01';
constexpr char passed_mark = '\x02';

Words started_with;

std::string unmarked(const std::string& word) {
  return word.starts_with(value_mark) || word.starts_with(passed_mark) ? word.substr(1) : word;
}

// In reverse, as CLI11 wants them.
Words marked(const Words& words) {
  Words result;
  bool passing = false;
  for (const std::string& word : words) {
    const bool negative = word.size() > 2 && word[0] == '-' && word[1] != '-';
    if (passing) {
      result.push_back(passed_mark + word);
    } else if (word == "--") {
      passing = true;
    } else {
      result.push_back(negative || word.empty() || word.starts_with('[') ? value_mark + word : word);
    }
  }
  std::ranges::reverse(result);
  return result;
}

std::string name_in(const std::string& usage) {
  return usage.substr(0, usage.find(' '));
}

std::uint64_t number_for(const std::string& usage, const std::string& text) {
  if (const auto number = parse_whole_number(text)) return *number;
  throw InputError(fmt::format("{} needs a whole number from 0 to 2^64 - 1, not '{}'", name_in(usage), text));
}

CLI::Option* add(CLI::App& app, const std::string& usage, const std::string& description,
                 std::function<void(const std::string&)> store) {
  const auto store_all = [store = std::move(store)](const CLI::results_t& words) {
    for (const std::string& word : words) store(word);
    return true;
  };
  CLI::Option* option = app.add_option(name_in(usage), store_all, description);
  const std::size_t space = usage.find(' ');
  option->option_text(space == std::string::npos ? " " : usage.substr(space + 1));
  return option->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

CLI::Option* repeating(CLI::Option* option) {
  return option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

CLI::Option* any_number_of(CLI::Option* option) {
  return repeating(option)->expected(-1)->allow_extra_args();
}

std::string with_default(const std::string& description, const std::string& value) {
  return value.empty() ? description : fmt::format("{} (default: {})", description, value);
}

// CLI11 would take the next option for a value that was forgotten. Another tool's flags may start with dashes too.
void take_value(const CLI::Option& option, const Words& known, Words::const_iterator& next, Words::const_iterator end) {
  if (option.get_items_expected_min() == 0 || (next != end && !next->starts_with("--"))) return;
  const bool is_for_a_tool = option.get_option_text() == "FLAGS" || option.get_option_text() == "OPTION";
  if (is_for_a_tool && next != end && *next != "--" && std::ranges::count(known, *next) == 0) {
    ++next;
    return;
  }
  throw InputError(fmt::format("{0} needs a value: {0} {1}", option.get_name(), option.get_option_text()));
}

// CLI11 has no suggestions, and would first complain of whatever the misspelling left unset.
void check_spelling(const CLI::App& program, const Words& words) {
  const CLI::App* command = &program;
  std::string path = "fpusim";
  for (auto next = words.begin(); next != words.end();) {
    const std::string& word = *next++;
    if (word == "--") return;
    const std::vector<const CLI::App*> children = command->get_subcommands([](const CLI::App*) { return true; });
    const bool is_option = word.starts_with("--");
    if (!is_option && (children.empty() || word.starts_with('-'))) continue;

    Words known;
    if (is_option) {
      for (const CLI::Option* option : command->get_options()) {
        for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
      }
    } else {
      for (const CLI::App* child : children) known.push_back(child->get_name());
    }
    const std::string name = is_option ? word.substr(0, word.find('=')) : word;
    const auto found = std::ranges::find(known, name);
    if (found == known.end()) {
      throw InputError(fmt::format("unknown {} '{}'{}\n`{} --help` lists them.", is_option ? "option" : "command", name,
                                   did_you_mean(name, known), path));
    }
    if (is_option && name == word) take_value(*command->get_option(name), known, next, words.end());
    if (is_option) continue;
    command = children[found - known.begin()];
    path += " " + word;
  }
}

int refuse(std::string message) {
  std::erase_if(message, [](char letter) { return letter == value_mark || letter == passed_mark; });
  std::fflush(stdout);
  std::fputs(fmt::format("fpusim: {}\n", message).c_str(), stderr);
  return bad_input;
}

int after_flushing(int status) {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
  return refuse(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

}  // namespace

Command Command::subcommand(const std::string& name, const std::string& description) {
  app_->require_subcommand(1);
  return {*app_->add_subcommand(name, description)->require_subcommand(0, 0)->group("Commands"), *status_};
}

void Command::footer(const std::string& text) {
  app_->footer(text);
}

void Command::flag(const std::string& name, bool& target, const std::string& description) {
  app_->add_flag_callback(
          name, [&target] { target = true; }, description)
      ->disable_flag_override()
      ->group(group_);
}

void Command::option(const std::string& usage, std::string& target, const std::string& description, Need need) {
  add(*app_, usage, with_default(description, target),
      [&target, usage](const std::string& word) {
        target = unmarked(word);
        if (target.empty()) throw InputError(fmt::format("{}: the value is empty", usage));
      })
      ->required(need == required)
      ->group(group_);
}

void Command::option(const std::string& usage, Words& target, const std::string& description) {
  repeating(add(*app_, usage, description, [&target](const std::string& word) {
    target.push_back(unmarked(word));
  }))->group(group_);
}

void Command::option(const std::string& usage, std::uint64_t& target, const std::string& description, Need need) {
  add(*app_, usage, with_default(description, target == 0 ? "" : std::to_string(target)),
      [&target, usage](const std::string& word) { target = number_for(usage, unmarked(word)); })
      ->required(need == required)
      ->group(group_);
}

void Command::option(const std::string& usage, std::optional<std::uint64_t>& target, const std::string& description) {
  add(*app_, usage, description, [&target, usage](const std::string& word) {
    target = number_for(usage, unmarked(word));
  })->group(group_);
}

void Command::choice(const std::string& name, std::string& target, const Words& choices,
                     const std::string& description) {
  const auto store = [&target, name, choices](const std::string& word) {
    target = unmarked(word);
    if (std::ranges::count(choices, target) != 0) return;
    throw InputError(fmt::format("{} is one of {}, not '{}'{}", name, fmt::join(choices, ", "), target,
                                 did_you_mean(target, choices)));
  };
  add(*app_, fmt::format("{} {}", name, fmt::join(choices, "|")), with_default(description, target), store)
      ->group(group_);
}

void Command::argument(const std::string& name, std::string& target, const std::string& description, Need need) {
  add(*app_, name, description, [&target](const std::string& word) {
    target = unmarked(word);
  })->required(need == required);
}

void Command::arguments(const std::string& name, Words& target, const std::string& description, Need need) {
  any_number_of(add(*app_, name, description, [&target](const std::string& word) {
    target.push_back(unmarked(word));
  }))->required(need == required);
}

void Command::passed_on(const std::string& name, Words& target, const std::string& description) {
  // A list of arguments before this one would take these too.
  app_->validate_positionals();
  for (CLI::Option* earlier : app_->get_options([](const CLI::Option* each) { return each->get_allow_extra_args(); })) {
    earlier->check([](const std::string& word) { return word.starts_with(passed_mark) ? "it follows --" : ""; });
  }
  any_number_of(add(*app_, name, description, [&target](const std::string& word) {
    if (!word.starts_with(passed_mark)) {
      throw InputError(fmt::format("unexpected argument '{}': the program's own arguments go after --", word));
    }
    target.push_back(unmarked(word));
  }));
}

void Command::action(std::function<int()> run) {
  app_->callback([status = status_, run = std::move(run)] { *status = run(); });
}

int Command::execute(int argc, const char* const* argv, const std::function<void(Command&)>& declare) {
  started_with.assign(argv, argv + argc);
  // A write past `ulimit -f` then fails as one to a full disk does. Unlike SIG_IGN, a handler does not pass to tools.
  std::signal(SIGXFSZ, [](int) {});
  handle_interrupts();
  const FileGuard guard;
  CLI::App app{"A cycle-accurate simulator of RISC-V floating-point units, checked against their RTL.", "fpusim"};
  int status = all_well;
  try {
    app.get_formatter()->column_width(32);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.get_formatter()->label("Positionals", "Arguments");
    app.set_version_flag("--version", "fpusim " FPUSIM_VERSION, "Print the version and exit");
    Command program{app, status};
    declare(program);

    const Words words(argv + 1, argv + argc);
    if (words.empty()) {
      std::fputs(app.help().c_str(), stderr);
      return bad_input;
    }
    check_spelling(app, words);
    app.parse(marked(words));
    return after_flushing(status);
  } catch (const CLI::Success& request) {
    return after_flushing(app.exit(request));
  } catch (const std::bad_alloc&) {
    return refuse("out of memory");
  } catch (const std::exception& error) {
    // Ctrl-C also ends whatever feeds a pipe, so an error after it says nothing about the input.
    if (is_interrupted()) return interrupted_status();
    return refuse(error.what());
  }
}

const Words& command_line() {
  return started_with;
}

void tell(std::string_view line) {
  fmt::print(stderr, "{}\n", line);
}

void warn(std::string_view message) {
  fmt::print(stderr, "fpusim: warning: {}\n", message);
}

}  // namespace fpusim::cli
