// The functions of fpusim/recommended.h.
#include <fpusim/recommended.h>

#include "ieee754/c/handle.hpp"
#include "ieee754/recommended/exceptions.hpp"
#include "ieee754/recommended/reduction.hpp"

using namespace fpusim::ieee754;
using namespace fpusim::ieee754::c;
using namespace fpusim::ieee754::recommended;

[[gnu::weak]] std::span<const FunctionInfo> fpusim::ieee754::c::further_functions() {
  return {};
}

namespace {

// A copy, since AnyBits is aligned more strictly.
std::vector<AnyBits> read_vector(const fpusim_bits* values, std::size_t count) {
  std::vector<AnyBits> vector(count);
  std::transform(values, values + count, vector.begin(),
                 [](const fpusim_bits& x) { return std::bit_cast<AnyBits>(x); });
  return vector;
}

}  // namespace

bool fpusim_reduce(const char* name, const fpusim_bits p[], const fpusim_bits q[], size_t n, fpusim_bits* out,
                   int64_t* scale, fpusim_env* env) {
  const std::optional<Reduction> reduction = Reduction::parse(name);
  if (!reduction) return false;
  const ReductionInfo& info = reduction->info;
  if ((info.has_q && q == nullptr && n != 0) || (info.scaled && scale == nullptr)) return false;
  const auto [result, flags] =
      reduction->evaluate(read_vector(p, n), read_vector(q, info.has_q ? n : 0), environment(env));
  *out = deliver<fpusim_bits>(Result<AnyBits>{result.product, flags}, env);
  if (scale != nullptr) *scale = result.scale;
  return true;
}

fpusim_bits fpusim_evaluate_with_traps(const fpusim_operation* operation, const fpusim_bits operands[], bool exact,
                                       uint8_t enabled, fpusim_env* env) {
  return deliver<fpusim_bits>(
      evaluate_with_traps(operation->operation, operation->read(operands), environment(env), enabled, exact), env);
}

fpusim_bits fpusim_evaluate_with_attributes(const fpusim_operation* operation, const fpusim_bits operands[], bool exact,
                                            const fpusim_attributes* attributes, fpusim_env* env) {
  const auto call_handler = [&](const Exception& e) {
    if (attributes->handler == nullptr) return e.wrapped.value_or(e.default_result);
    const fpusim_exception exception{operation,
                                     operands,
                                     std::bit_cast<fpusim_bits>(e.default_result),
                                     std::bit_cast<fpusim_bits>(e.wrapped.value_or(0)),
                                     e.wrapped.has_value(),
                                     e.cause,
                                     e.signaled};
    return std::bit_cast<AnyBits>(attributes->handler(&exception, attributes->context));
  };
  HandlingEnvironment handling(environment(env));
  handling.handle(attributes->raise_no_flag, Handling::raise_no_flag);
  handling.handle(attributes->record, Handling::record);
  for (std::size_t index = 0; index < std::size(attributes->substitutes); ++index) {
    const auto cause = bit<Flags>(static_cast<int>(index));
    const auto value = std::bit_cast<AnyBits>(attributes->substitutes[index]);
    handling.handle(attributes->substitute & cause, Handling::substitute, value);
    handling.handle(attributes->substitute_xor & cause, Handling::substitute_xor, value);
  }
  if (attributes->abrupt_underflow) handling.handle(flag::underflow, Handling::abrupt_underflow);
  handling.trap(attributes->trap, std::ref(call_handler));
  const Result<AnyBits> result = handling.evaluate(operation->operation, operation->read(operands), exact);
  for (const Exception& record : handling.records) call_handler(record);
  return deliver<fpusim_bits>(result, env);
}
