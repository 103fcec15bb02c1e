#include "testbench/verify/example.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ieee754/text.hpp"
#include "support/output_file.hpp"
#include "testbench/vectors/values.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

constexpr std::size_t most_steps_shown = 24;
constexpr std::size_t most_prints_shown = 8;
constexpr std::uint32_t most_seeds_tried = 1000;

// As the port has it: a wrong NaN box or sign extension must be seen.
std::pair<Outcome, Outcome> outcomes(const Judge& judge, const Step& step, const Response& response) {
  const auto expected = judge.expected(step);
  const bool whole = !judge.accepts_upper_bits(response);
  const int width = whole ? judge.wiring().result.width() : result_width(judge.capability().operation);
  const Flags visible = judge.wiring().visible_flags;
  const AnyBits due = whole ? expected.value | judge.upper_bits_for(expected.value) : expected.value;
  return {{ieee754::hex_digits(due, width), flag_words(expected.flags & visible)},
          {ieee754::hex_digits(response.value & mask_of(width), width), flag_words(response.flags)}};
}

std::string result_text(const Judge& judge, const AnyBits& value) {
  const ieee754::Type& type = judge.capability().operation.result_type();
  if (type.kind != ieee754::Type::Kind::value_class) return show_value(type, value);
  const auto classes = static_cast<unsigned>(value);
  return std::has_single_bit(classes) ? show_value(type, std::countr_zero(classes)) : "not one class";
}

void tell_result(const Judge& judge, const Step& step, const Response& response, std::vector<std::string>& lines) {
  const auto [expected, got] = outcomes(judge, step, response);
  const std::string due = result_text(judge, judge.expected(step).value);
  const std::string given = result_text(judge, judge.value_of(response));
  const auto add = [&](std::string_view label, const Outcome& outcome, const std::string& value,
                       const std::string& note) {
    const std::string flags = joined(outcome.flags, " ");
    std::string line = fmt::format("    {:<8} {}  {:<{}}  {}{}", label, outcome.bits, value,
                                   std::max(due.size(), given.size()), flags, flags.empty() ? note : "  " + note);
    lines.push_back(line.erase(line.find_last_not_of(' ') + 1));
  };
  if (judge.accepts(step, response)) return add("right", got, given, "");
  std::string note;
  if (const double error = std::abs(judge.ulps(step, judge.value_of(response)));
      error > 0 && got.bits != expected.bits) {
    note = fmt::format("({:.3g} ulp from the exact result)", error);
  }
  if (!judge.accepts_latency(response)) note = fmt::format("(after {})", counted(response.latency, "cycle"));
  add("expected", expected, due, "");
  add("got", got, given, note);
}

std::string step_line(const Bench& bench, const Step& step) {
  std::string text = to_text(step, bench.description());
  if (step.action != Step::Action::issue) return text;
  const auto types = bench.judge(step.operation).capability().operation.operand_types();
  std::vector<std::string> values;
  for (std::size_t i = 0; i < types.size(); ++i) values.push_back(show_value(types[i], step.operands[i]));
  return fmt::format("{}  ({})", text, joined(values, ", "));
}

Example example_of(const Bench& bench, const Script& script, const Run& run) {
  Example example;
  example.steps = to_text(script, bench.description());
  example.transcript = transcript(bench, script, run, false);
  for (const Response& response : run.responses) {
    const Step& step = script[response.step];
    if (!step.suspect) continue;
    const Judge& judge = bench.judge(step.operation);
    const auto types = judge.capability().operation.operand_types();
    for (std::size_t i = 0; i < types.size(); ++i) {
      example.operands.push_back(ieee754::hex_digits(step.operands[i], types[i].width));
    }
    example.rounding = name_of(step.rounding);
    std::tie(example.expected, example.got) = outcomes(judge, step, response);
  }
  return example;
}

// What went wrong, but for the values: the kinds of breach, and the steps whose results are wrong.
std::pair<std::set<Breach::Kind>, std::set<std::uint32_t>> faults_in(const Bench& bench, const Script& script,
                                                                     const Run& run) {
  std::set<Breach::Kind> kinds;
  std::set<std::uint32_t> steps;
  if (run.breach) kinds.insert(run.breach->kind);
  for (const Breach& lapse : run.lapses) kinds.insert(lapse.kind);
  for (const Response& response : run.responses) {
    const Step& step = script[response.step];
    if (!bench.judge(step.operation).accepts(step, response)) steps.insert(response.step);
  }
  return {kinds, steps};
}

// If need be, changes the seed of the power-on to one that shows the same faults with tracing and without.
bool make_traceable(Bench& bench, Script& script, Run& run) {
  const std::filesystem::path nowhere = "/dev/null";
  if (script[0].seed == 0 || trace(bench, script, run, nowhere)) return true;
  const auto faults = faults_in(bench, script, run);
  Script other = script;
  Run again;
  for (other[0].seed = 1; other[0].seed <= most_seeds_tried; ++other[0].seed) {
    bench.play(other, again);
    if (faults_in(bench, other, again) != faults || !trace(bench, other, again, nowhere)) continue;
    script = other;
    run = again;
    return true;
  }
  return false;
}

}  // namespace

std::vector<std::string> transcript(const Bench& bench, const Script& script, const Run& run, bool in_full) {
  std::vector<const Response*> responses(script.size());
  for (const Response& response : run.responses) responses[response.step] = &response;
  std::vector<std::string> lines;
  const std::size_t first = in_full ? 0 : script.size() - std::min(script.size(), most_steps_shown);
  if (first > 0) lines.push_back(fmt::format("({} before these)", counted(first, "step")));
  const std::size_t end = run.breach ? run.breach->last_step + 1 : script.size();
  auto lapse = run.lapses.begin();
  for (std::size_t i = first; i < end; ++i) {
    const Step& step = script[i];
    lines.push_back(step_line(bench, step));
    if (responses[i] != nullptr && (in_full || step.suspect)) {
      tell_result(bench.judge(step.operation), step, *responses[i], lines);
    }
    for (; lapse != run.lapses.end() && lapse->last_step <= i; ++lapse) lines.push_back("    " + lapse->detail);
  }
  if (run.breach) {
    for (const std::string_view line : split(run.breach->detail, "\n"))
      lines.push_back("    " + printable(line, longest_printed_line));
  }
  const std::vector<std::string_view> printed = split(run.printed, "\n");
  const std::size_t shown = in_full ? printed.size() : std::min(printed.size(), most_prints_shown);
  for (const std::string_view line : std::span(printed).last(shown)) {
    lines.push_back("The RTL printed: " + printable(line, longest_printed_line));
  }
  return lines;
}

bool trace(Bench& bench, const Script& script, const Run& run, const std::filesystem::path& waveform) {
  Run traced;
  bench.play(script, traced, waveform);
  return faults_in(bench, script, traced) == faults_in(bench, script, run);
}

Example publish(Bench& bench, Script script, const std::filesystem::path& stem) {
  Run run;
  bench.play(script, run);
  const std::string waveform = stem.string() + ".vcd";
  if (!stem.empty()) make_folder(stem.parent_path());
  const bool traced = !stem.empty() && make_traceable(bench, script, run) && trace(bench, script, run, waveform);
  Example example = example_of(bench, script, run);
  if (traced) example.waveform = waveform;
  std::string steps = example.steps;
  if (script.size() > most_steps_shown && !stem.empty()) {
    OutputFile file(stem.string() + ".steps");
    for (const Step& step : script) file.write(to_text(step, bench.description()) + "\n");
    file.commit();
    steps = "@" + stem.string() + ".steps";
  }
  example.replay =
      shell_command(std::vector<std::string>{"fpusim", "verify", bench.description().file, "--replay", steps});
  return example;
}

}  // namespace fpusim::testbench::verify
