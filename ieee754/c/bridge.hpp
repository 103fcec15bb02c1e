// The C interface's types are the C++ ones, byte for byte.
#pragma once

#include <fpusim/fpusim.h>

#include <bit>

#include "ieee754/environment.hpp"
#include "ieee754/integers.hpp"

namespace fpusim::ieee754::c {

static_assert(offsetof(fpusim_env, rounding) == offsetof(Environment, rounding) &&
              offsetof(fpusim_env, profile) == offsetof(Environment, profile) &&
              offsetof(fpusim_env, tininess) == offsetof(Environment, tininess) &&
              offsetof(fpusim_env, x87_precision) == offsetof(Environment, x87_precision) &&
              offsetof(fpusim_env, paths) == offsetof(Environment, paths) &&
              offsetof(fpusim_env, flush_to_zero) == offsetof(Environment, flush_to_zero) &&
              offsetof(fpusim_env, denormals_are_zero) == offsetof(Environment, denormals_are_zero) &&
              offsetof(fpusim_env, default_nan) == offsetof(Environment, default_nan) &&
              offsetof(fpusim_env, flags) == sizeof(Environment));

// Read in place: a copy would cost the quickest functions a good part of their time.
inline const Environment& environment(const fpusim_env* env) {
  return *reinterpret_cast<const Environment*>(env);
}

template <class To, class From>
To deliver(const Result<From>& result, fpusim_env* env) {
  if (!__builtin_constant_p(result.flags) || result.flags != flag::none) env->flags |= result.flags;
  const auto value = static_cast<Unsigned<bits_in<To>>>(result.value);
  if constexpr (std::is_same_v<To, fpusim_bits128>) {
    return {low_half(value), high_half(value)};  // a bit_cast would go through memory
  } else {
    return std::bit_cast<To>(value);
  }
}

}  // namespace fpusim::ieee754::c
