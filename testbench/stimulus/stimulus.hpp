// Operands for any operation of the golden library: solved for hard results, or every one there is.
//
//   Stimulus stimulus(*Operation::parse("f32_mulAdd"), seed);
//   const ieee754::Operands operands = stimulus.next();
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "ieee754/operation.hpp"

namespace fpusim::testbench {

// Most cases are hard in every rounding mode and either tininess, so the environment may change from one to the next.
// Those with a deciding bit are each made for one of `modes`, the unit's rounding modes.
// A seed gives the same sequence on every system.
class Stimulus {
 public:
  struct Case {
    ieee754::Operands operands;
    std::optional<ieee754::Rounding> rounding{};  // the mode that the case was made for, if there is one
    bool is_rare = false;                         // the run may have no other case like it
  };

  Stimulus(const ieee754::Operation& operation, std::uint64_t seed,
           const std::vector<ieee754::Rounding>& modes = {ieee754::Rounding::nearest_even, ieee754::Rounding::down,
                                                          ieee754::Rounding::up});
  Stimulus(Stimulus&&) noexcept;
  Stimulus& operator=(Stimulus&&) noexcept;
  ~Stimulus();

  ieee754::Operands next();

  // One case, which depends on this seed alone.
  ieee754::Operands at_seed(std::uint64_t seed);

  // The case of this number in a sequence that visits each family's cases in turn, with its details drawn from `seed`.
  // So parts of a run, made apart, together leave out no case. A run counts from zero.
  Case at(std::uint64_t number, std::uint64_t seed);

 private:
  class Source;

  std::unique_ptr<Source> source_;
};

inline constexpr int max_exhaustive_bits = 36;

// How many different inputs there are, if the operands have no more than max_exhaustive_bits between them.
std::optional<std::uint64_t> input_count(const ieee754::Operation& operation);

// Each of them, for an index from zero to below that count.
ieee754::Operands input_at(const ieee754::Operation& operation, std::uint64_t index);

}  // namespace fpusim::testbench
