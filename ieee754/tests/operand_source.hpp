// Hard and tame operands for the arithmetic and the conversions.
#pragma once

#include <vector>

#include "ieee754/tests/operands.hpp"

namespace fpusim::ieee754::test {

class OperandSource {
 public:
  OperandSource(const Operation& operation, Random& random) : operation_(operation), random_(random) {
    if (operation.function() == Function::convert) {
      inverses_.push_back(named(name_of(operation.result_type()) + "_to_" + name_of(operation.operand_types()[0])));
    }
    if (operation.function() > Function::multiply_add) return;
    const std::string format = name_of(operation.result_type());
    for (const char* name : {"_sub", "_mul", "_div"}) inverses_.push_back(named(format + name));
  }

  Operands hard() {
    Operands operands = boundary_operands(random_, operation_);
    if (!inverses_.empty() && random_.one_in(3)) aim(operands);
    for (std::size_t index = 0; index < operation_.operand_types().size(); ++index) {
      const Type& type = operation_.operand_types()[index];
      if (type.is_floating() && random_.one_in(8)) operands[index] = extreme(type.format);
    }
    return operands;
  }

  // Positive and near one, so that whole vectors of them take the short way.
  Operands tame() {
    Operands operands{};
    AnyBits* operand = operands.data();
    for (const Type& type : operation_.operand_types()) {
      const Format& format = type.format;
      *operand++ = type.is_floating() ? assemble(format, false, format.bias() + random_.between(-3, 3),
                                                 pattern(random_, format.fraction_width()))
                                      : pattern(random_, type.width);
    }
    return operands;
  }

 private:
  // A zero, a subnormal, an infinity or a NaN.
  AnyBits extreme(const Format& format) {
    const int field = random_.pick({0, format.top_exponent_field()});
    const AnyBits fraction = random_.one_in(3) ? AnyBits(0) : pattern(random_, format.fraction_width());
    return assemble(format, random_.one_in(2), field, fraction);
  }

  // The least or the greatest normal magnitude, of either sign.
  AnyBits end_of_normals(const Format& format) {
    const bool negative = random_.one_in(2);
    if (random_.one_in(2)) return assemble(format, negative, 1, 0);
    return assemble(format, negative, format.top_exponent_field() - 1, low_bits<AnyBits>(format.fraction_width()));
  }

  // Solves for one operand, so that the result is at or next to a boundary value, or a sum cancels.
  void aim(Operands& x) {
    const auto solve = [&](int inverse, const AnyBits& a, const AnyBits& b) {
      return inverses_[inverse].evaluate({a, b}, {.rounding = random_.pick(roundings)}).value;
    };
    enum : std::uint8_t { difference, product, quotient };
    const Type& result = operation_.result_type();
    const AnyBits target = random_.one_in(3) ? end_of_normals(result.format) : boundary_value(random_, result);
    switch (operation_.function()) {
      case Function::convert: {
        const int cut = std::max(operation_.operand_types()[0].format.precision - result.format.precision, 0);
        const AnyBits image = inverses_[0].evaluate({target}, {}).value;
        const AnyBits step = pattern(random_, cut + 1);
        x[0] = random_.one_in(2) ? image + step : image - step;
        break;
      }
      case Function::add: x[0] = solve(difference, target, x[1]); break;
      case Function::subtract: x[1] = solve(difference, x[0], target); break;
      case Function::multiply: x[0] = solve(quotient, target, x[1]); break;
      case Function::divide: x[0] = solve(product, target, x[1]); break;
      case Function::square_root: x[0] = solve(product, target, target); break;
      default: x[2] = solve(difference, random_.one_in(2) ? target : AnyBits(0), solve(product, x[0], x[1]));
    }
  }

  const Operation& operation_;
  Random& random_;
  std::vector<Operation> inverses_;
};

}  // namespace fpusim::ieee754::test
