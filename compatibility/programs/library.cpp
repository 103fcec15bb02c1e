// The golden library from C++, as the release's library.md, decimal.md and recommended.md describe it.
#include <iostream>

#include "ieee754/array.hpp"
#include "ieee754/decimal/decimal.hpp"
#include "ieee754/ieee754.hpp"
#include "ieee754/operation.hpp"
#include "ieee754/recommended/elementary/elementary.hpp"
#include "ieee754/recommended/exceptions.hpp"
#include "ieee754/recommended/recommended.hpp"
#include "ieee754/text.hpp"

// These need only be there. Those that the functions below use are left out.
namespace present {
namespace ieee754 = fpusim::ieee754;
namespace binary {
using ieee754::abs, ieee754::add, ieee754::bfloat16, ieee754::Bfloat16, ieee754::binary128, ieee754::Binary128,
    ieee754::binary16, ieee754::Binary16, ieee754::binary256, ieee754::Binary32, ieee754::Binary64, ieee754::BitsOf,
    ieee754::Class, ieee754::classify, ieee754::compute, ieee754::copy_sign, ieee754::Dynamic, ieee754::Encoding,
    ieee754::extended80, ieee754::Extended80, ieee754::from_integer, ieee754::Function, ieee754::FunctionInfo,
    ieee754::is_canonical, ieee754::is_nan, ieee754::is_signaling, ieee754::log_b, ieee754::multiply,
    ieee754::multiply_add, ieee754::name_of, ieee754::named_formats, ieee754::negate, ieee754::next, ieee754::ocp_e4m3,
    ieee754::ocp_e5m2, ieee754::ocp_e5m2_sat, ieee754::parse_hex_digits, ieee754::parse_type, ieee754::Predicate,
    ieee754::remainder, ieee754::round_to_integral, ieee754::scale_b, ieee754::select, ieee754::Selection,
    ieee754::square_root, ieee754::subtract, ieee754::tf32, ieee754::to_integer, ieee754::total_order, ieee754::Type,
    ieee754::type_of;
}
namespace decimal {
namespace from = ieee754::decimal;
using from::add, from::decimal128, from::decimal128_dpd, from::decimal32, from::decimal32_dpd, from::decimal64_dpd,
    from::divide, from::Format, from::multiply_add, from::parse_format, from::same_quantum, from::square_root,
    from::subtract, from::to_decimal;
}  // namespace decimal
namespace recommended {
namespace from = ieee754::recommended;
using from::Augmented, from::augmented_multiply, from::augmented_subtract, from::get_payload, from::Scaled,
    from::scaled_product, from::scaled_product_of_differences, from::scaled_product_of_sums, from::set_payload,
    from::signaled_exceptions, from::sum_abs, from::sum_square, from::Vector, from::wrap_distance, from::wrapped_result;
}  // namespace recommended
}  // namespace present

using namespace fpusim::ieee754;

namespace {

void show(const char* what, const Bits& bits, Flags flags) {
  std::cout << what << ' ' << hex_digits(bits, 64) << ", flags " << int{flags} << '\n';
}

void show(const char* what, const Result<Bits>& result) {
  show(what, result.value, result.flags);
}

void fixed_formats() {
  const Environment env{.rounding = Rounding::up,
                        .profile = Profile::arm,
                        .tininess = Tininess::of_profile,
                        .x87_precision = X87Precision::extended,
                        .paths = Paths::fastest,
                        .flush_to_zero = false,
                        .denormals_are_zero = false,
                        .default_nan = false};
  const auto [bits, flags] = divide(binary32, 0x3f800000, 0x40400000, env);
  show("divide", bits, flags);
  const auto narrow = convert(ocp_e4m3_sat, binary32, bits, env);
  show("convert", narrow.value, narrow.flags);
  std::cout << "less " << compare(binary32, bits, 0, predicate::less, env).value << '\n';
  std::cout << "e6m9 " << add(Fixed<Format{6, 10}>{}, 0x3e00, 0x4100, env).value << '\n';

  const std::uint64_t a[] = {0x3ff0000000000000, 0x3ff0000000000000};
  const std::uint64_t b[] = {0x4008000000000000, 0};
  std::uint64_t out[2];
  Flags each[2];
  compute_n<Arithmetic::divide>(binary64, {.a = a, .b = b, .out = out, .flags = each}, 2, env);
  for (const int i : {0, 1}) show("compute_n", out[i], each[i]);
}

void by_name() {
  const Environment env;
  const Format format = *parse_format("e6m9");
  const Bits tenth = from_text(format, "0.1", env)->value;
  const Operands operands{tenth, tenth};
  const Bits square = Operation::parse("e6m9_mul")->evaluate(operands, env).value;
  std::cout << to_shortest(format, square) << ' ' << to_exact(format, square) << ' ' << to_hexadecimal(format, square)
            << ' ' << to_decimal(format, square, 3, Rounding::up).value << '\n';
  show("exp", elementary::parse("f32_exp")->evaluate({0x3f800000}, env));
}

void decimal_formats() {
  using decimal::decimal64;
  const Environment env{.rounding = Rounding::nearest_away};
  const Uint128 price = from_text(decimal64, "0.70", env)->value;
  const Uint128 gross = multiply(decimal64, price, from_text(decimal64, "1.05", env)->value, env).value;
  std::cout << to_text(decimal64, quantize(decimal64, gross, price, env).value) << '\n';
}

void recommended_operations() {
  const Operation product = *Operation::parse("f32_mul");
  const std::vector<Bits> terms{0x71800000, 0x3f800000, 0xf1800000};
  show("sum", recommended::sum(binary32, terms, {}));
  show("dot", recommended::dot(binary32, terms, terms, {}));
  show("tail", recommended::augmented_add(binary32, terms[0], terms[1], {}).value.tail, flag::none);
  show("with traps", recommended::evaluate_with_traps(product, {terms[0], terms[0]}, {}, flag::overflow));

  recommended::HandlingEnvironment env;
  env.handle(flag::underflow, recommended::Handling::abrupt_underflow);
  env.handle(flag::invalid | flag::divide_by_zero | flag::inexact, recommended::Handling::record);
  env.trap(flag::overflow, [](const recommended::Exception& e) { return e.wrapped.value_or(e.default_result); });
  show("trapped", env.evaluate(product, {0x71800000, 0x71800000}));
  show("abrupt", env.evaluate(product, {0x00800000, 0x3f000000}));
  std::cout << "records " << env.records.size() << '\n';
}

}  // namespace

int main() {
  fixed_formats();
  by_name();
  decimal_formats();
  recommended_operations();
}
