#include "ieee754/core/round.hpp"
#include "ieee754/host/kernel_set.hpp"

namespace fpusim::ieee754::host {
namespace {

// Null if scalar code must do the whole batch.
const KernelSet* kernels_for([[maybe_unused]] const Batch& batch, [[maybe_unused]] const Environment& env) {
#ifdef __x86_64__
  // A shorter batch may not fill a vector of AVX-512.
  constexpr std::size_t worth_avx512 = 16;
  if (may_use_avx512(env) && batch.size >= worth_avx512) return &avx512_kernels;
  if (may_use_avx2(env) && batch.size >= worth_vectors) return &avx2_kernels;
#endif
  return nullptr;
}

std::size_t run_kernel(Kernel kernel, const Batch& batch, const Rules& rules) {
  const DefaultModes modes;
  return kernel(batch, rules);
}

// The top half of each of these is the 32-bit integer's.
template <class Integer>
void set_invalid_integers(Rules& rules, const Environment& env) {
  rules.integer_of_nan = core::invalid_integer<Integer>(true, false, env).value;
  rules.integer_below_range = core::invalid_integer<Integer>(false, true, env).value;
  rules.integer_above_range = core::invalid_integer<Integer>(false, false, env).value;
}

}  // namespace

Rules rules_of(const Environment& env) {
  const auto greatest_rest = [&](bool negative, bool odd) { return core::greatest_rest(env.rounding, negative, odd); };
  const auto of_sign = [&](bool negative) -> Rules::OfSign {
    constexpr std::uint64_t any = ~std::uint64_t{0};
    return {.increment = ~greatest_rest(negative, false),
            .greatest_tiny_rest = core::tiny_before_rounding(env) ? any : greatest_rest(negative, true),
            .overflows_to_infinity = greatest_rest(negative, true) != any};
  };
  return {.rounding = env.rounding,
          .profile = env.profile,
          .positive = of_sign(false),
          .negative = of_sign(true),
          .odd_inverts_increment = greatest_rest(false, true) != greatest_rest(false, false),
          .flush_to_zero = env.flush_to_zero,
          .flush_flags = core::flush_flags(env),
          .denormals_are_zero = env.denormals_are_zero,
          .keeps_payloads = core::keeps_payloads(env),
          .negative_default_nan = core::sign_of(binary32, core::default_nan(binary32, env))};
}

std::size_t compute_vectors(Arithmetic operation, Element format, const Batch& batch, const Environment& env) {
  const KernelSet* set = kernels_for(batch, env);
  if (set == nullptr || static_cast<int>(format) >= KernelSet::formats) return 0;
  return run_kernel(set->arithmetic[static_cast<int>(format)][static_cast<int>(operation)], batch, rules_of(env));
}

std::size_t convert_vectors(Element to, Element from, const Batch& batch, bool exact, const Environment& env) {
  const KernelSet* set = kernels_for(batch, env);
  if (set == nullptr || to == Element::other || from == Element::other) return 0;
  const Kernel kernel = set->conversions[static_cast<int>(to)][static_cast<int>(from)];
  if (kernel == nullptr) return 0;
  Rules rules = rules_of(env);
  rules.rounded_integer_flags = exact ? flag::inexact : flag::none;
  if (to == Element::i32 || to == Element::i64) {
    set_invalid_integers<std::int64_t>(rules, env);
  } else {
    set_invalid_integers<std::uint64_t>(rules, env);
  }
  return run_kernel(kernel, batch, rules);
}

}  // namespace fpusim::ieee754::host
