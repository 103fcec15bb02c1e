#include "testbench/verify/diagnose.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "testbench/verify/shrink.hpp"

namespace fpusim::testbench::verify {
namespace {

using Action = Step::Action;

enum class Side : std::uint8_t { all, before, after };

// Something in the traffic that a failure may depend on, and how to take it out of one step.
struct Feature {
  std::string_view condition;
  std::string_view advice;
  Side side;  // which steps, relative to the suspect; a breach has no suspect, so only Side::all applies to it
  void (*remove)(Step& step, const Step& suspect);
};

void share_rounding(Step& step, const Step& suspect) {
  step.rounding = suspect.rounding;
}

void share_operation(Step& step, const Step& suspect) {
  if (step.operation == suspect.operation) return;
  step.operation = suspect.operation;
  step.operands = suspect.operands;
  step.unboxed = suspect.unboxed;
}

void share_operands(Step& step, const Step& suspect) {
  step.operands = suspect.operands;
  step.unboxed = suspect.unboxed;
}

void make_idle(Step& step, const Step& /*suspect*/) {
  step = {.action = Action::idle};
}

// The first two move nothing in time, whereas taking out a stall can hide any fault by chance.
constexpr Feature features[] = {
    {"only when state with no reset powers on at random",
     "Look for a register that the reset misses, a memory that is not filled, or an x that is used. If all state does "
     "start at zero, put zero_at_power_on = true under [departures].",
     Side::all, [](Step& step, const Step&) { step.seed = 0; }},
    {"only when the next operation has another rounding mode",
     "Look for a late stage that reads the mode from the port, not from its own register.", Side::after,
     share_rounding},
    {"only after a reset in mid-flight",
     "Look for state that the reset does not clear; reset_cycles under [timing] makes it longer. If the unit is never "
     "reset at work, put no_reset_in_flight = true under [departures].",
     Side::all,
     [](Step& step, const Step&) { step.action = step.action == Action::reset ? Action::wait : step.action; }},
    {"only after a flush", "Look for state that the flush does not clear.", Side::all,
     [](Step& step, const Step&) { step.action = step.action == Action::flush ? Action::wait : step.action; }},
    {"only when the unit is stalled", "Look for a register that moves on, or a valid bit that changes, during a stall.",
     Side::all,
     [](Step& step, const Step&) {
       step.stall = step.hold = 0;
       step.awaits = false;
     }},
    {"only when the operands arrive in different cycles", "Look for an operand that is read outside its handshake.",
     Side::all, [](Step& step, const Step&) { step.delay = {}; }},
    {"only with junk on operand pins that are not in use",
     "If the operation needs a constant there, give it in the operation's pins.", Side::all,
     [](Step& step, const Step&) { step.junk = 0; }},
    {"only when the next operation is of another kind",
     "Look for a late stage that reads a select from the port. Results that overtake each other need tags.",
     Side::after, share_operation},
    {"only when the operands change after the unit has taken them",
     "Look for a late stage that reads an operand port. If they must stay, put hold_inputs = true under [timing].",
     Side::after, share_operands},
    {"only when another operation follows closely",
     "If the unit cannot take one so soon, put interval or max_in_flight under [timing].", Side::after, make_idle},
    {"only after junk on the idle inputs", "Look for a register that loads while nothing is valid.", Side::before,
     [](Step& step, const Step& suspect) { step.action == Action::idle ? make_idle(step, suspect) : void(); }},
    {"only when an earlier operation had another rounding mode",
     "Look for a mode that is registered a cycle late, or not for every operation.", Side::before, share_rounding},
    {"only after an operation of another kind", "Look for state that one kind of operation leaves for the next.",
     Side::before, share_operation},
    {"only after certain earlier operations", "Look for state that an operation leaves behind, such as a sticky flag.",
     Side::before, make_idle},
};

Kind lapse_kind(std::string title, std::string_view look_for, std::string_view key) {
  return {std::move(title),
          fmt::format("Look for {}. If that is meant, put {} = true under [departures].", look_for, key)};
}

const Step& suspect_of(const Script& script) {
  return *std::ranges::find(script, true, &Step::suspect);
}

Step by_itself(const Step& step) {
  return {.operands = step.operands,
          .operation = step.operation,
          .rounding = step.rounding,
          .unboxed = step.unboxed,
          .suspect = true};
}

// Steps of a history, after the power-on with which that began.
Script excerpt(std::span<const Step> history, std::size_t start, std::size_t end) {
  Script script(history.begin() + start, history.begin() + end);
  if (start > 0 && history[0].action == Action::power_on) script.insert(script.begin(), history[0]);
  return script;
}

}  // namespace

Kind kind_of(Breach::Kind breach) {
  switch (breach) {
    case Breach::Kind::withdrawn:
      return lapse_kind("out_valid is withdrawn in a stall", "a valid bit that falls before its result is taken",
                        "withdraws_valid");
    case Breach::Kind::changed:
      return lapse_kind("the result on offer changes in a stall", "an output that is not held while out_ready is low",
                        "changes_in_stall");
    case Breach::Kind::replaced:
      return lapse_kind("another result replaces the one on offer in a stall",
                        "an arbiter that does not keep to its choice", "reorders_in_stall");
    case Breach::Kind::waits_for_ready:
      return lapse_kind(
          "out_valid waits for out_ready",
          "a valid bit, or an empty stage, that out_ready holds back: a receiver that waits for valid would hang",
          "valid_waits_for_ready");
    case Breach::Kind::hang:
      return {"a hang: the unit never becomes ready",
              "If it never works, check reset against reset_n; if it only needs longer, raise timeout under [timing]."};
    case Breach::Kind::lost:
      return {"a result is lost",
              "If it only needs longer, raise timeout under [timing]; if the unit takes one operation at a time and "
              "has no ready pin, put max_in_flight = 1 there. If none ever comes, check reset against reset_n."};
    case Breach::Kind::extra:
      return {"a result is duplicated, or comes unasked",
              "If out_valid stays high until the next operation, put sticky_valid = true under [timing]."};
    default: return {"the RTL stops the simulation"};
  }
}

const Response* Diagnoser::wrong_response(const Script& script) {
  bench_.play(script, run_);
  for (const Response& response : run_.responses) {
    const Step& step = script[response.step];
    if (step.suspect) return bench_.judge(step.operation).accepts(step, response) ? nullptr : &response;
  }
  return nullptr;
}

bool Diagnoser::fails(const Script& script, std::optional<Breach::Kind> breach) {
  const bool wrong = wrong_response(script) != nullptr;
  cycles_left_ -= static_cast<std::int64_t>(run_.cycles);
  if (!breach) return wrong;
  return (run_.breach && run_.breach->kind == breach) || std::ranges::count(run_.lapses, *breach, &Breach::kind) != 0;
}

std::optional<Kind> Diagnoser::kind_alone(const Step& suspect) {
  const Script script{by_itself(suspect)};
  const Response* wrong = wrong_response(script);
  if (wrong == nullptr) return std::nullopt;
  return explain(bench_.judge(suspect.operation), script[0], *wrong);
}

Kind Diagnoser::kind_in_sequence(Script script, std::optional<Breach::Kind> breach) {
  const Kind symptom = breach ? kind_of(*breach) : Kind{"wrong"};
  if (breach && Breach::is_lapse(*breach)) return kind_of(*breach);
  const Step suspect = breach ? Step{} : suspect_of(script);
  for (const Feature& feature : features) {
    if (breach && feature.side != Side::all) continue;
    Script without = script;
    Side side = Side::before;
    for (Step& step : without) {
      const bool beside = !step.suspect && feature.side == side && step.operation != Step::no_operation;
      if (feature.side == Side::all || beside) feature.remove(step, suspect);
      if (step.suspect) side = Side::after;
    }
    if (without == script) continue;
    if (!fails(without, breach)) {
      return {symptom.title + " " + std::string(feature.condition), std::string(feature.advice)};
    }
    script = std::move(without);
  }
  return breach ? symptom : Kind{"wrong only at certain times after the reset", "Look for a counter that runs freely."};
}

Diagnosis Diagnoser::diagnose(std::span<const Step> history, const Response& wrong) {
  const Step& suspect = history[wrong.step];
  if (auto kind = kind_alone(suspect)) return {std::move(*kind), {by_itself(suspect)}, std::nullopt, true};

  // State that is wrong from the start may spoil every result, and needs no search.
  if (Script script{history[0], by_itself(suspect)}; history[0].seed != 0 && wrong_response(script) != nullptr) {
    return {{"wrong " + std::string(features[0].condition), std::string(features[0].advice)}, std::move(script)};
  }

  const std::size_t end = std::min<std::size_t>(wrong.last_step + 1, history.size());
  const auto window = [&](std::size_t start) {
    Script script = excerpt(history, start, end);
    script[script.size() - (end - wrong.step)].suspect = true;
    return script;
  };
  for (std::size_t lead = 1, start = wrong.step + 1; start > 0 && cycles_left_ > 0; lead *= 4) {
    start = wrong.first_step - std::min<std::size_t>(lead, wrong.first_step);
    Script script = window(start);
    if (fails(script, std::nullopt)) return {kind_in_sequence(script, std::nullopt), std::move(script)};
  }
  // The script is left to whoever wants it: there may be very many of these.
  return {{"wrong only in a sequence, and too often to trace each time", "Mend the other findings first."}, {}};
}

Diagnosis Diagnoser::diagnose(std::span<const Step> history, const Breach& breach) {
  // A lapse stands only if no breach follows it, which may depend on the rest of its burst.
  const auto burst_end = std::ranges::find(history.subspan(breach.last_step), Action::wait, &Step::action);
  const std::size_t rest = Breach::is_lapse(breach.kind) ? burst_end - history.begin() : 0;
  const std::size_t end = std::max(breach.last_step + 1, rest);
  Script script = excerpt(history, std::min(breach.first_step, breach.last_step), end);
  if (!fails(script, breach.kind)) script = excerpt(history, 0, end);
  return {kind_in_sequence(script, breach.kind), script, breach.kind};
}

bool Diagnoser::shows(const Script& script, const Diagnosis& diagnosis) {
  if (diagnosis.alone) return kind_alone(script[0]) == diagnosis.kind;
  if (cycles_left_ <= 0 || !fails(script, diagnosis.breach)) return false;
  if (!diagnosis.breach && kind_alone(suspect_of(script))) return false;
  return kind_in_sequence(script, diagnosis.breach) == diagnosis.kind;
}

Script Diagnoser::shrink(const Diagnosis& diagnosis) {
  return shrunk(diagnosis.script, bench_, [&](const Script& script) { return shows(script, diagnosis); });
}

}  // namespace fpusim::testbench::verify
