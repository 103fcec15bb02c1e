#include "ieee754/recommended/any_format.hpp"

#include "ieee754/core/arithmetic.hpp"

namespace fpusim::ieee754::recommended {

using Any = Dynamic<AnyBits>;

Number unpack(const Format& format, const AnyBits& bits, const Environment& env) {
  return core::unpack(Any{format}, bits, env);
}

Result<AnyBits> pack(const Format& format, const Number& x, const Environment& env) {
  return core::pack(Any{format}, x, env);
}

Result<AnyBits> compute(Arithmetic operation, const Format& format, const std::array<Number, 3>& operands,
                        const Environment& env) {
  const Any f{format};
  const auto& [a, b, c] = operands;
  switch (operation) {
    case Arithmetic::multiply: return core::multiply(f, a, b, env);
    case Arithmetic::divide: return core::divide(f, a, b, env);
    case Arithmetic::square_root: return core::square_root(f, a, env);
    case Arithmetic::multiply_add: return core::multiply_add(f, a, b, c, env);
    default: return core::add(f, a, b, operation == Arithmetic::subtract, env);
  }
}

Result<AnyBits> propagate_nan(const Format& format, const Number& a, const Number& b, const Environment& env) {
  return core::propagate_nan(Any{format}, a, b, env);
}

Result<AnyBits> invalid_operation(const Format& format, const Environment& env) {
  return core::invalid_operation(Any{format}, env);
}

}  // namespace fpusim::ieee754::recommended
