// The array forms of the typed C functions: vectors as far as they go, then the scalar function on what is left.
// Formats are run-time arguments, so that one copy serves all the functions of a signature.
#pragma once

#include <utility>

#include "ieee754/c/bridge.hpp"
#include "ieee754/host/kernels.hpp"

namespace fpusim::ieee754::c {

// Computes the elements from `first` on. `options` are the arguments between the operands and the environment.
template <class R, class A, class... Parameters, class... Options>
[[gnu::noinline]] void for_each(R (*scalar)(A, Parameters...), const host::Batch& arrays, std::size_t first,
                                const fpusim_env* env, Options... options) {
  const host::Batch batch = arrays;
  fpusim_env own = *env;
  [&]<std::size_t... Index>(std::index_sequence<Index...>) {
    for (std::size_t at = first; at < batch.size; ++at) {
      own.flags = 0;
      static_cast<R*>(batch.out)[at] = scalar(static_cast<const A*>(batch.operands[Index])[at]..., options..., &own);
      if (batch.flags != nullptr) batch.flags[at] = own.flags;
    }
  }
  (std::make_index_sequence<sizeof...(Parameters) - sizeof...(Options)>{});
}

template <class Scalar>
[[gnu::noinline]] void arithmetic_n(Scalar scalar, Arithmetic operation, host::Element format, const host::Batch& batch,
                                    const fpusim_env* env) {
  for_each(scalar, batch, host::compute_vectors(operation, format, batch, environment(env)), env);
}

template <class Scalar>
[[gnu::noinline]] void conversion_n(Scalar scalar, host::Element to, host::Element from, const host::Batch& batch,
                                    const fpusim_env* env) {
  for_each(scalar, batch, host::convert_vectors(to, from, batch, false, environment(env)), env);
}

// `rounding` is the mode that the scalar function uses.
template <class Integer, class A>
[[gnu::noinline]] void to_integer_n(Integer (*scalar)(A, bool, fpusim_env*), host::Element from,
                                    const host::Batch& batch, bool exact, Rounding rounding, const fpusim_env* env) {
  Environment own = environment(env);
  own.rounding = rounding;
  for_each(scalar, batch, host::convert_vectors(host::element_of<Integer>, from, batch, exact, own), env, exact);
}

}  // namespace fpusim::ieee754::c
