// Arithmetic and conversions on whole arrays, with each element's flags. `flags` may be null.
//
//   compute_n<Arithmetic::divide>(binary64, {.a = a, .b = b, .out = out, .flags = flags}, size, env);
//   convert_n(bfloat16, binary32, a, out, flags, size, env);
#pragma once

#include "ieee754/arithmetic.hpp"
#include "ieee754/convert.hpp"
#include "ieee754/host/kernels.hpp"

namespace fpusim::ieee754 {

namespace host {

// Computes the elements that vectors left, from `at` on.
template <class Out, class Scalar>
void finish(const Batch& batch, std::size_t at, const Scalar& scalar) {
  for (; at < batch.size; ++at) {
    const Result<Out> result = scalar(at);
    static_cast<Out*>(batch.out)[at] = result.value;
    if (batch.flags != nullptr) batch.flags[at] = result.flags;
  }
}

}  // namespace host

template <Arithmetic Op, class F>
void compute_n(F f, const Arrays<BitsOf<F>>& arrays, std::size_t size, const Environment& env) {
  const host::Batch batch{{arrays.a, arrays.b, arrays.c}, arrays.out, arrays.flags, size};
  host::finish<BitsOf<F>>(batch, host::compute_vectors(Op, host::element_of<F>, batch, env), [&](std::size_t at) {
    const auto operand = [&](int index, const BitsOf<F>* from) {
      return index < operand_count(Op) ? from[at] : BitsOf<F>{};
    };
    return compute<Op>(f, arrays.a[at], operand(1, arrays.b), operand(2, arrays.c), env);
  });
}

template <class To, class From>
void convert_n(To to, From from, const BitsOf<From>* a, BitsOf<To>* out, Flags* flags, std::size_t size,
               const Environment& env) {
  const host::Batch batch{{a}, out, flags, size};
  const std::size_t done = host::convert_vectors(host::element_of<To>, host::element_of<From>, batch, false, env);
  host::finish<BitsOf<To>>(batch, done, [&](std::size_t at) { return convert(to, from, a[at], env); });
}

template <class F, class Integer>
void from_integer_n(F f, const Integer* a, BitsOf<F>* out, Flags* flags, std::size_t size, const Environment& env) {
  const host::Batch batch{{a}, out, flags, size};
  const std::size_t done = host::convert_vectors(host::element_of<F>, host::element_of<Integer>, batch, false, env);
  host::finish<BitsOf<F>>(batch, done, [&](std::size_t at) { return from_integer(f, a[at], env); });
}

// Only with `exact` is inexact raised.
template <class Integer, class F>
void to_integer_n(F f, const BitsOf<F>* a, bool exact, Integer* out, Flags* flags, std::size_t size,
                  const Environment& env) {
  const host::Batch batch{{a}, out, flags, size};
  const std::size_t done = host::convert_vectors(host::element_of<Integer>, host::element_of<F>, batch, exact, env);
  host::finish<Integer>(batch, done, [&](std::size_t at) { return to_integer<Integer>(f, a[at], exact, env); });
}

}  // namespace fpusim::ieee754
