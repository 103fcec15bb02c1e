// Alternate exception handling (clause 8) and the traps of IEEE 754-1985, for any Operation, binary or decimal.
// All of it looks at the default result afterwards, so an operation with a plain Environment pays nothing for it.
//
//   HandlingEnvironment env;
//   env.handle(flag::underflow, Handling::abrupt_underflow);
//   env.trap(flag::overflow, [](const Exception& e) { return e.wrapped.value_or(e.default_result); });
//   const auto [bits, flags] = env.evaluate(*Operation::parse("f32_mul"), {a, b});
#pragma once

#include <functional>

#include "ieee754/operation.hpp"

namespace fpusim::ieee754::recommended {

enum class Handling : std::uint8_t {
  by_default,
  raise_no_flag,
  record,            // as by default, and a description is kept whenever that raises the flag
  substitute,        // the flag as by default, with another result
  substitute_xor,    // the same, but a product or a quotient keeps the sign that its operands give it
  abrupt_underflow,  // a tiny result becomes zero or, if the mode rounds it away from zero, the smallest normal number
  trap,              // no flag; the handler gives the result, or throws to leave the block
};

struct Exception {
  std::string operation;
  Operands operands;
  Flags cause = flag::none;     // the one exception that is being handled
  Flags signaled = flag::none;  // with any other of the same operation
  AnyBits default_result;
  std::optional<AnyBits> wrapped;  // at a trap on overflow or underflow: see wrapped_result
};

// The default flags, and underflow for an exact tiny result, which signals it but raises no flag.
Flags signaled_exceptions(const Operation& operation, const Result<AnyBits>& default_result);

// 192 for binary32, 1536 for binary64, 576 for decimal64: three quarters of the exponent's range.
int wrap_distance(const Type& type);

// For an operation that signals `cause`, overflow or underflow: the result as if the range had no end, with its
// exponent moved wrap_distance toward the middle, and whether that is inexact. Gives nothing if it is still out of
// range, or for a conversion between radices or a function of clause 9, which 754-1985 does not cover.
std::optional<Result<AnyBits>> wrapped_result(const Operation& operation, const Operands& operands,
                                              const Environment& env, Flags cause);

// What a 754-1985 unit with the `enabled` traps reports: each exception, and the result that a handler would be given.
Result<AnyBits> evaluate_with_traps(const Operation& operation, const Operands& operands, const Environment& env,
                                    Flags enabled, bool exact = false);

// An environment with an attribute for each exception. `exceptions` is any set of flags.
class HandlingEnvironment : public Environment {
 public:
  using Handler = std::function<AnyBits(const Exception&)>;

  HandlingEnvironment() = default;
  explicit HandlingEnvironment(const Environment& modes) : Environment(modes) {}

  // Throws std::invalid_argument for a trap, which needs a handler, or for abrupt underflow on another exception.
  void handle(Flags exceptions, Handling handling, const AnyBits& substitute = 0);
  void trap(Flags exceptions, const Handler& handler);

  // The result, and the flags that are raised. Overflow and underflow are handled before the inexact that comes with
  // them, and once one of them has given the result, inexact neither traps nor substitutes.
  Result<AnyBits> evaluate(const Operation& operation, const Operands& operands, bool exact = false);

  std::vector<Exception> records;

 private:
  struct Attribute {
    Handling handling = Handling::by_default;
    AnyBits substitute;
    Handler handler;
  };

  void set(Flags exceptions, const Attribute& attribute);

  std::array<Attribute, 5> attributes_;  // by the number of the flag's bit
};

}  // namespace fpusim::ieee754::recommended
