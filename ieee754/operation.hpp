// Any operation on any formats, chosen at run time by name.
//
//   const auto divide = Operation::parse("e6m9_div");
//   const auto [bits, flags] = divide->evaluate({0x3e00, 0x4100}, Environment{});
//
// Names are TestFloat's, extended in kind:
//   FORMAT_FUNCTION                  f64_mulAdd, bf16_minimumNumber, d64_quantize
//   TYPE_to_TYPE                     f32_to_i32, ui64_to_extF80, f32_to_ocp_e4m3_sat, f64_to_ui64_r_minMag
//   FORMAT_FUNCTION_to_FORMAT        f64_add_to_f32: arithmetic that rounds once, to another format
//   FORMAT_FORMAT[_FORMAT]_FUNCTION  bf16_bf16_f32_mulAdd, f32_f64_lt: arithmetic or a comparison with a format for
//                                    each operand; without _to_FORMAT, the result has the last one
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ieee754/compare.hpp"
#include "ieee754/decimal/format.hpp"

namespace fpusim::ieee754 {

// Of an operand or a result. An integer is in two's complement, with zeros above its width.
struct Type {
  enum class Kind : std::uint8_t { floating, signed_integer, unsigned_integer, boolean, value_class, decimal };

  Kind kind = Kind::floating;
  int width = 0;
  Format format;                     // if floating, which means binary
  decimal::Format decimal_format{};  // if decimal

  constexpr bool is_floating() const { return kind == Kind::floating; }
  constexpr bool is_decimal() const { return kind == Kind::decimal; }
  bool operator==(const Type&) const = default;
};

constexpr Type type_of(const Format& format) {
  return {Type::Kind::floating, format.width(), format};
}

constexpr Type type_of(const decimal::Format& format) {
  return {Type::Kind::decimal, format.width, {}, format};
}

// A format's name, or i32, ui32, i64 or ui64.
std::optional<Type> parse_type(std::string_view name);
std::string name_of(const Type& type);

// The standard's name: "positiveSubnormal".
std::string_view name_of(Class value_class);

enum class Function : std::uint8_t {
  add,  // the first six are those of Arithmetic
  subtract,
  multiply,
  divide,
  square_root,
  multiply_add,
  remainder,
  round_to_integral,
  convert,
  from_integer,
  to_integer,
  to_integer_toward_zero,  // _r_minMag
  next_up,
  next_down,
  scale_b,
  log_b,
  copy,
  negate,
  abs,
  copy_sign,
  compare,
  select,
  classify,
  is_in_class,
  is_sign_minus,
  is_canonical,
  total_order,
  total_order_magnitude,
  quantize,  // four of decimal formats alone
  quantum,
  same_quantum,
  reencode,
  get_payload,  // those of clause 9
  set_payload,
  set_payload_signaling,
  augmented,
  elementary,
};

// Operands past an operation's count are ignored, and so are bits above an operand's width.
using Operands = std::array<AnyBits, 3>;

class Operation;
using Evaluator = Result<AnyBits> (*)(const Operation&, const Operands&, const Environment&, bool exact);

// A row of the operation table.
struct FunctionInfo {
  std::string_view name;  // without the formats: "mulAdd"; "to" for a conversion
  Function function;
  // The result, a colon, then the operands: f is the format, i a 32-bit integer, b a boolean, c a Class, and e the
  // format in the other decimal encoding.
  std::string_view signature;
  Predicate predicate{};          // of compare
  Selection selection{};          // of select
  std::uint16_t classes = 0;      // of is_in_class: a bit for each Class
  Evaluator evaluator = nullptr;  // of a function of clause 9, on binary formats
};

// The functions of clause 5 that every format has, but for the conversions.
std::span<const FunctionInfo> functions();

class Operation {
 public:
  // `further` holds the rows of another library: see recommended/elementary/elementary.hpp.
  static std::optional<Operation> parse(std::string_view name, std::span<const FunctionInfo> further = {});

  // The operations on the formats that have names of their own, without the mixed forms.
  static std::vector<std::string> known_names(std::span<const FunctionInfo> further = {});

  const std::string& name() const { return name_; }
  const FunctionInfo& info() const { return *info_; }
  Function function() const { return info_->function; }
  const Type& result_type() const { return result_type_; }
  std::span<const Type> operand_types() const { return {operand_types_.data(), operand_count_}; }

  // With `exact`, rounding to an integer or an integral value may raise inexact. Nothing else heeds it.
  Result<AnyBits> evaluate(const Operands& operands, const Environment& env, bool exact = false) const {
    return evaluator_(*this, operands, env, exact);
  }

 private:
  Operation(std::string_view name, const FunctionInfo& info, const Type& result, std::span<const Type> operands);
  Evaluator choose_evaluator() const;

  std::string name_;
  const FunctionInfo* info_;
  Type result_type_;
  std::array<Type, 3> operand_types_;
  std::size_t operand_count_;
  Evaluator evaluator_;
};

}  // namespace fpusim::ieee754
