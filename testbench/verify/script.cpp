#include "testbench/verify/script.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ieee754/text.hpp"
#include "support/error.hpp"
#include "support/line_reader.hpp"
#include "support/text.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

constexpr std::array<std::string_view, 6> action_names{"", "idle", "flush", "wait", "reset", "power-on"};
constexpr std::uint32_t highest_power_on_seed = 2'000'000'000;
constexpr std::size_t most_steps = 1'000'000;

std::uint8_t small_number(std::string_view text) {
  if (const auto number = parse_decimal<std::uint8_t>(text)) return *number;
  throw InputError(fmt::format("'{}' is not a number from 0 to 255", printable(text)));
}

AnyBits hexadecimal(std::string_view text, int width) {
  const bool prefixed = text.starts_with("0x") || text.starts_with("0X");
  if (const auto bits = ieee754::parse_hex_digits(text.substr(prefixed ? 2 : 0), width)) return *bits;
  throw InputError(fmt::format("'{}' is not {} in hexadecimal", printable(text), counted(width, "bit")));
}

void parse_modifier(std::string_view word, Step& step) {
  const std::string_view name = word.substr(0, word.find('='));
  const std::string_view value = word.substr(name.size() + 1);
  if (name == "stall") {
    step.stall = small_number(value);
  } else if (name == "hold") {
    step.hold = small_number(value);
  } else if (name == "unboxed") {
    step.unboxed = small_number(value);
  } else if (name == "junk") {
    step.junk = static_cast<std::uint64_t>(hexadecimal(value, 64));
  } else if (const auto delays = split(value, ","); name == "delay" && delays.size() <= step.delay.size()) {
    std::ranges::transform(delays, step.delay.begin(), small_number);
  } else {
    throw InputError(
        fmt::format("'{}' is none of stall=N, hold=N, await, delay=N,N,N, unboxed=N, junk=HEX", printable(word)));
  }
}

void parse_operation(std::span<const std::string_view> words, const Description& description, const Wiring& wiring,
                     Step& step) {
  std::vector<std::string> names;
  for (const Capability& capability : description.capabilities) names.push_back(capability.name);
  step.operation = static_cast<int>(std::ranges::find(names, words[0]) - names.begin());
  if (step.operation == std::ssize(names)) {
    throw InputError(fmt::format("{} has no operation '{}'{}", description.file, printable(words[0]),
                                 did_you_mean(words[0], names)));
  }
  const auto types = description.capabilities[step.operation].operation.operand_types();
  if (words.size() != 2 + types.size()) {
    throw InputError(fmt::format("{} takes a rounding mode and {}", words[0], counted(types.size(), "operand")));
  }
  step.rounding = rounding_named(words[1]);
  if (std::ranges::count(wiring.operations[step.operation].modes, step.rounding) == 0) {
    throw InputError(fmt::format("{} does not give {} the mode {}", description.file, words[0], words[1]));
  }
  for (std::size_t i = 0; i < types.size(); ++i) step.operands[i] = hexadecimal(words[2 + i], types[i].width);
}

Step parse_power_on(std::span<const std::string_view> words) {
  const auto seed = words.size() == 2 ? parse_decimal<std::uint32_t>(words[1]) : std::nullopt;
  if (seed && *seed <= highest_power_on_seed) return {.seed = *seed, .action = Step::Action::power_on};
  throw InputError(fmt::format("power-on takes a seed from 0 to {}", with_separators(highest_power_on_seed)));
}

Step parse_step(std::string_view text, const Description& description, const Wiring& wiring) {
  Step step;
  const std::vector<std::string_view> all = split(text, " \t");
  if (all[0] == "power-on") return parse_power_on(all);
  std::vector<std::string_view> words;
  for (const std::string_view word : all) {
    if (word.find('=') != std::string_view::npos) {
      parse_modifier(word, step);
    } else if (word == "await" && words.size() > 1) {
      step.awaits = true;
    } else {
      words.push_back(word);
    }
  }
  // An operation may be named "reset", but it has operands.
  const auto* action = words.empty() ? action_names.end() : std::ranges::find(action_names, words[0]);
  if (action < action_names.end() - 1 && (*action != "reset" || words.size() == 1)) {
    step.action = static_cast<Step::Action>(action - action_names.begin());
    words.erase(words.begin());
  }
  if (!words.empty()) parse_operation(words, description, wiring, step);
  if (words.empty() && step.action == Step::Action::issue) {
    throw InputError("expected an operation, idle, flush, wait, reset or power-on");
  }
  if (step.action == Step::Action::reset && !wiring.reset) throw InputError("the unit has no ports.reset or reset_n");
  if (step.awaits && (!wiring.out_ready || step.action != Step::Action::issue)) {
    throw InputError("await needs ports.out_ready, and an operation on offer");
  }
  if (step.action == Step::Action::flush && !wiring.flush) throw InputError("the unit has no ports.flush");
  if (step.hold != 0 && !wiring.out_ready) throw InputError("hold needs ports.out_ready");
  if (step.stall != 0 && !wiring.out_ready && !wiring.enable) throw InputError("stall needs ports.out_ready or enable");
  return step;
}

void add_steps(std::string_view text, const Description& description, const Wiring& wiring, Script& script) {
  for (const std::string_view piece : split(text, ";\n")) {
    if (trim(piece).empty()) continue;
    if (script.size() == most_steps) {
      throw InputError(fmt::format("there can be at most {}", counted(most_steps, "step")));
    }
    const Step step = parse_step(trim(piece), description, wiring);
    if (step.action == Step::Action::power_on && !script.empty()) throw InputError("power-on must be the first step");
    script.push_back(step);
  }
}

}  // namespace

std::string to_text(const Step& step, const Description& description) {
  std::vector<std::string> words;
  if (step.action != Step::Action::issue) words.emplace_back(action_names[static_cast<int>(step.action)]);
  if (step.action == Step::Action::power_on) words.push_back(std::to_string(step.seed));
  if (step.operation != Step::no_operation) {
    const Capability& capability = description.capabilities[step.operation];
    words.push_back(capability.name);
    words.emplace_back(name_of(step.rounding));
    const auto types = capability.operation.operand_types();
    for (std::size_t i = 0; i < types.size(); ++i) {
      words.push_back(ieee754::hex_digits(step.operands[i], types[i].width));
    }
  }
  if (step.unboxed != 0) words.push_back(fmt::format("unboxed={}", step.unboxed));
  if (step.junk != 0) words.push_back(fmt::format("junk={:x}", step.junk));
  if (step.stall != 0) words.push_back(fmt::format("stall={}", step.stall));
  if (step.hold != 0) words.push_back(fmt::format("hold={}", step.hold));
  if (step.awaits) words.emplace_back("await");
  if (const auto [a, b, c] = step.delay; a + b + c != 0) words.push_back(fmt::format("delay={},{},{}", a, b, c));
  return joined(words, " ");
}

std::string to_text(std::span<const Step> script, const Description& description) {
  std::vector<std::string> steps;
  for (const Step& step : script) steps.push_back(to_text(step, description));
  return joined(steps, "; ");
}

Script parse_script(std::string_view text, const Description& description, const Wiring& wiring) {
  Script script;
  try {
    add_steps(text, description, wiring, script);
  } catch (const InputError& error) {
    throw InputError(fmt::format("--replay, step {}: {}", script.size() + 1, error.what()));
  }
  if (script.empty()) throw InputError("--replay: there are no steps");
  return script;
}

Script read_script(const std::filesystem::path& file, const Description& description, const Wiring& wiring) {
  Script script;
  LineReader reader(file);
  for (std::string_view line; reader.next(line);) {
    try {
      add_steps(line.substr(0, line.find('#')), description, wiring, script);
    } catch (const InputError& error) {
      reader.fail(error.what());
    }
  }
  if (script.empty()) throw InputError(reader.name() + ": there are no steps");
  return script;
}

}  // namespace fpusim::testbench::verify
