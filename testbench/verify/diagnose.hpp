// Finds out by experiment what a failure depends on, and the least that shows it.
//
// A wrong result is first tried alone. If it is right then, one feature after another is taken out of the steps around
// it. The first feature without which the failure disappears gives the finding its name.
#pragma once

#include "testbench/verify/bench.hpp"
#include "testbench/verify/explain.hpp"

namespace fpusim::testbench::verify {

struct Diagnosis {
  Kind kind;
  Script script;                         // shows it from power-on; a wrong result is that of the suspect step
  std::optional<Breach::Kind> breach{};  // if it is not a wrong result
  bool alone = false;                    // it needs no other step
};

// What a breach is called, apart from what it depends on.
Kind kind_of(Breach::Kind breach);

class Diagnoser {
 public:
  explicit Diagnoser(Bench& bench) : bench_(bench) {}

  // `history` is what was played from power-on.
  Diagnosis diagnose(std::span<const Step> history, const Response& wrong);
  Diagnosis diagnose(std::span<const Step> history, const Breach& breach);

  // Experiments on sequences stop once they have taken this many more cycles; those on one operation never do.
  void allow(std::uint64_t cycles) { cycles_left_ = static_cast<std::int64_t>(cycles); }

  // The fewest steps and the plainest operands that still fail in the same way.
  Script shrink(const Diagnosis& diagnosis);

 private:
  const Response* wrong_response(const Script& script);
  bool fails(const Script& script, std::optional<Breach::Kind> breach);
  std::optional<Kind> kind_alone(const Step& suspect);
  Kind kind_in_sequence(Script script, std::optional<Breach::Kind> breach);
  bool shows(const Script& script, const Diagnosis& diagnosis);

  Bench& bench_;
  Run run_;
  std::int64_t cycles_left_ = 0;
};

}  // namespace fpusim::testbench::verify
