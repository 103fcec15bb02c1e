// Arithmetic on whole arrays, with each element's flags.
//
//   compute_n<Arithmetic::divide>(binary64, {.a = a, .b = b, .out = out, .flags = flags}, size, env);
#pragma once

#include "ieee754/arithmetic.hpp"
#include "ieee754/host/kernels.hpp"

namespace fpusim::ieee754 {

template <Arithmetic Op, class F>
void compute_n(F f, const Arrays<BitsOf<F>>& arrays, std::size_t size, const Environment& env) {
  std::size_t at = 0;
  if constexpr (host::is_native<F>) {
    constexpr std::size_t worth_vectors = 8;
    if (host::may_use_avx2(env) && size >= worth_vectors) {
      const host::KernelSet& set = host::may_use_avx512(env) ? host::avx512_kernels : host::avx2_kernels;
      const host::DefaultModes modes;
      at = set.of(f)[static_cast<int>(Op)](arrays, size, env, core::compute_in_integers<Op, F>);
    }
  }
  for (; at < size; ++at) {
    const auto operand = [&](int index, const BitsOf<F>* from) {
      return index < operand_count(Op) ? from[at] : BitsOf<F>{};
    };
    const auto [value, flags] = compute<Op>(f, arrays.a[at], operand(1, arrays.b), operand(2, arrays.c), env);
    arrays.out[at] = value;
    if (arrays.flags != nullptr) arrays.flags[at] = flags;
  }
}

}  // namespace fpusim::ieee754
