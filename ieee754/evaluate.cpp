// Runs an Operation, in the narrowest word that holds all of its formats.
#include "ieee754/evaluate.hpp"

#include "ieee754/decimal/operations.hpp"
#include "ieee754/ieee754.hpp"

namespace fpusim::ieee754 {
namespace {

template <class Word>
[[gnu::noinline]] core::Number<Word> read_number(const Operation& operation, const Operands& operands, int index,
                                                 const Environment& env) {
  return core::unpack(Dynamic<Word>{operation.operand_types()[index].format},
                      read_operand<Word>(operation, operands, index), env);
}

template <class Word, Arithmetic Op>
Result<AnyBits> evaluate_arithmetic(const Operation& operation, const Operands& operands, const Environment& env,
                                    bool) {
  const auto operand = [&](int index) { return read_number<Word>(operation, operands, index, env); };
  return widen(core::compute<Op>(Dynamic<Word>{operation.result_type().format}, operand, env));
}

template <class F, Arithmetic Op>
Result<AnyBits> evaluate_fixed(const Operation&, const Operands& operands, const Environment& env, bool) {
  const auto operand = [&](int index) { return static_cast<BitsOf<F>>(operands[index]); };
  return widen(compute<Op>(F{}, operand(0), operand(1), operand(2), env));
}

// The formats may differ, so this compares numbers, where compare() has encodings.
template <class Word>
Result<bool> compare_numbers(const core::Number<Word>& a, const core::Number<Word>& b, Predicate predicate) {
  if (a.is_nan() || b.is_nan()) return core::compare_unordered(predicate, a.signals() || b.signals());
  const auto binade = [](const core::Number<Word>& x) {
    const int from_zero = x.is_finite() ? x.exponent + (1 << max_exponent_width) : (x.is_zero() ? 0 : INT32_MAX);
    return x.negative ? -from_zero : from_zero;
  };
  Relations found = relation::equal;
  if (binade(a) != binade(b)) {
    found = binade(a) < binade(b) ? relation::less : relation::greater;
  } else if (a.significand != b.significand) {
    found = (a.significand < b.significand) != a.negative ? relation::less : relation::greater;
  }
  return {(predicate.true_for & found) != 0};
}

template <class Word>
Result<AnyBits> evaluate_other(const Operation& operation, const Operands& operands, const Environment& env,
                               bool exact) {
  const FunctionInfo& info = operation.info();
  const Dynamic<Word> f{operation.operand_types()[0].format};
  const Dynamic<Word> to{operation.result_type().format};
  const Word a = read_operand<Word>(operation, operands, 0);
  const Word b = read_operand<Word>(operation, operands, 1);
  switch (info.function) {
    case Function::remainder: return widen(remainder(f, a, b, env));
    case Function::round_to_integral: return widen(round_to_integral(f, a, exact, env));
    case Function::convert: return widen(convert(to, f, a, env));
    case Function::from_integer:
      return with_integer(operation.operand_types()[0], [&]<class Integer>(Integer) {
        return widen(from_integer(to, static_cast<Integer>(a), env));
      });
    case Function::to_integer:
    case Function::to_integer_toward_zero: {
      Environment mode = env;
      if (info.function == Function::to_integer_toward_zero) mode.rounding = Rounding::toward_zero;
      return with_integer(operation.result_type(),
                          [&]<class Integer>(Integer) { return widen(to_integer<Integer>(f, a, exact, mode)); });
    }
    case Function::next_up:
    case Function::next_down: return widen(next(f, a, info.function == Function::next_down, env));
    case Function::scale_b: return widen(scale_b(f, a, static_cast<std::int32_t>(b), env));
    case Function::log_b: return widen(log_b(f, a, env));
    case Function::copy: return quietly(a);
    case Function::negate: return quietly(negate(f, a));
    case Function::abs: return quietly(abs(f, a));
    case Function::copy_sign: return quietly(copy_sign(f, a, b));
    case Function::compare:
      return widen(compare_numbers(read_number<Word>(operation, operands, 0, env),
                                   read_number<Word>(operation, operands, 1, env), info.predicate));
    case Function::select: return widen(select(f, a, b, info.selection, env));
    case Function::classify: return quietly(classify(f, a));
    case Function::is_in_class: return quietly(is_odd(info.classes >> static_cast<int>(classify(f, a))));
    case Function::is_sign_minus: return quietly(core::sign_of(f, a));
    case Function::is_canonical: return quietly(is_canonical(f, a));
    case Function::total_order: return quietly(total_order(f, a, b));
    case Function::total_order_magnitude: return quietly(total_order(f, abs(f, a), abs(f, b)));
    default: __builtin_unreachable();  // arithmetic has evaluators of its own
  }
}

template <class Word>
auto dynamic_evaluator(Function function) {
  if (function > Function::multiply_add) return &evaluate_other<Word>;
  return with_arithmetic(function, []<Arithmetic Op>() { return &evaluate_arithmetic<Word, Op>; });
}

template <class F>
auto fixed_evaluator(Function function) {
  return with_arithmetic(function, []<Arithmetic Op>() { return &evaluate_fixed<F, Op>; });
}

}  // namespace

Evaluator Operation::choose_evaluator() const {
  if (result_type_.is_decimal() || operand_types_[0].is_decimal()) return &decimal::evaluate;
  if (info_->evaluator != nullptr) return info_->evaluator;
  int width = result_type_.format.working_width();
  bool uniform_arithmetic = function() <= Function::multiply_add;
  for (const Type& type : operand_types()) {
    width = std::max(width, type.format.working_width());
    uniform_arithmetic &= type == result_type_;
  }
  if (uniform_arithmetic && result_type_.format == binary16) return fixed_evaluator<Binary16>(function());
  if (uniform_arithmetic && result_type_.format == binary32) return fixed_evaluator<Binary32>(function());
  if (uniform_arithmetic && result_type_.format == binary64) return fixed_evaluator<Binary64>(function());
  if (width <= 64) return dynamic_evaluator<std::uint64_t>(function());
  return width <= 128 ? dynamic_evaluator<WordFor<128>>(function()) : dynamic_evaluator<AnyBits>(function());
}

}  // namespace fpusim::ieee754
