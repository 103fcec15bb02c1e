#ifdef __x86_64__
#include "ieee754/host/checked.hpp"

#include "ieee754/core/arithmetic.hpp"
#include "ieee754/host/scalar.hpp"

namespace fpusim::ieee754::host {

template <Arithmetic Op, class F>
[[gnu::flatten]] Result<BitsOf<F>> compute_checked(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c, const Environment& env) {
  Result<BitsOf<F>> result;
  if (has_default_modes(__builtin_ia32_stmxcsr()) && try_error_free<Op, F>(a, b, c, env.rounding, result)) [[likely]] {
    return result;
  }
  return core::compute_in_integers<Op, F>(a, b, c, env);
}

#define INSTANTIATE(op)                                                                                        \
  template Result<std::uint32_t> compute_checked<Arithmetic::op, Binary32>(std::uint32_t, std::uint32_t,       \
                                                                           std::uint32_t, const Environment&); \
  template Result<std::uint64_t> compute_checked<Arithmetic::op, Binary64>(std::uint64_t, std::uint64_t,       \
                                                                           std::uint64_t, const Environment&);
INSTANTIATE(add)
INSTANTIATE(subtract)
INSTANTIATE(multiply)
INSTANTIATE(divide)
INSTANTIATE(square_root)
INSTANTIATE(multiply_add)

}  // namespace fpusim::ieee754::host
#endif
