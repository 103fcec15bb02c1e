#include "testbench/vectors/values.hpp"

#include <fmt/core.h>

#include <bit>
#include <charconv>

#include "ieee754/decimal/decimal.hpp"
#include "ieee754/text.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "testbench/stimulus/value.hpp"
#include "testbench/vectors/names.hpp"

namespace fpusim::testbench {

using ieee754::AnyBits;
using ieee754::Class;
using ieee754::Type;
using ieee754::Uint128;

namespace {

// The function of this name, on a format.
AnyBits apply(const Type& type, std::string_view function, const ieee754::Operands& operands) {
  return operation_named(fmt::format("{}_{}", name_of(type), function)).evaluate(operands, {}).value;
}

AnyBits read_raw_bits(const Type& type, std::string_view text) {
  std::string digits{without_hex_prefix(text)};
  std::erase(digits, '_');
  if (const auto bits = ieee754::parse_hex_digits(digits, type.width)) return *bits;
  throw InputError(
      fmt::format("'{}' is not {} bits in hexadecimal, as {} needs", printable(text), type.width, name_of(type)));
}

AnyBits read_integer(const Type& type, std::string_view text) {
  const bool negative = text.starts_with('-');
  const std::string_view digits = text.substr(negative || text.starts_with('+') ? 1 : 0);
  const bool is_signed = type.kind == Type::Kind::signed_integer;
  const std::uint64_t most = ~std::uint64_t{0} >> (64 - type.width + (is_signed ? 1 : 0));
  const std::uint64_t least = is_signed ? most + 1 : 0;
  std::uint64_t magnitude = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), magnitude);
  if (error != std::errc{} || end != digits.data() + digits.size() || magnitude > (negative ? least : most)) {
    throw InputError(fmt::format("'{}' is no {}: give a whole number from {}{} to {}, or 0x and its bits",
                                 printable(text), name_of(type), is_signed ? "-" : "", least, most));
  }
  return AnyBits{negative ? -magnitude : magnitude} & ieee754::low_bits<AnyBits>(type.width);
}

std::string_view class_name(Class value) {
  constexpr std::array<std::string_view, 10> names{"infinity",  "normal", "subnormal", "zero",           "zero",
                                                   "subnormal", "normal", "infinity",  "signalling NaN", "quiet NaN"};
  return names.at(static_cast<std::size_t>(value));
}

std::string binary_fields(const Type& type, const AnyBits& bits, Class value_class) {
  const ieee754::Format& format = type.format;
  const int field = static_cast<int>(bits >> format.exponent_position()) & format.top_exponent_field();
  const int width = format.exponent_position();
  std::string text =
      fmt::format("exponent 0x{}", ieee754::hex_digits(static_cast<unsigned>(field), format.exponent_width));
  if (class_name(value_class).ends_with("normal")) text += fmt::format(" (2^{})", std::max(field, 1) - format.bias());
  return text + fmt::format(", {} 0x{}", format.encoding == ieee754::Encoding::x87 ? "significand" : "fraction",
                            ieee754::hex_digits(bits & ieee754::low_bits<AnyBits>(width), width));
}

// Counted in steps from zero, with the sign.
exact::Integer position_of(const exact::Codec& codec, const AnyBits& bits) {
  const exact::Datum datum = codec.decode(bits);
  if (!codec.type().is_floating()) return datum.value.digits;
  const exact::Integer steps =
      datum.is_finite() ? codec.ordinal(datum.value.abs()) : codec.ordinal(codec.grid().largest) + 1;
  return datum.negative ? -steps : steps;
}

std::string three_digits(const AnyBits& measured) {
  const ieee754::Format format = measuring_type().format;
  const auto nearest = std::bit_cast<double>(
      static_cast<std::uint64_t>(converted(measuring_type(), type_of(ieee754::binary64), measured).value));
  if (measured == 0 || (std::abs(nearest) > 1e-300 && std::abs(nearest) < 1e300)) return fmt::format("{:.3g}", nearest);
  return ieee754::to_decimal(format, measured, 3, ieee754::Rounding::nearest_even).value;
}

}  // namespace

std::string_view without_hex_prefix(std::string_view text) {
  return text.substr(text.starts_with("0x") || text.starts_with("0X") ? 2 : 0);
}

bool is_raw_bits(std::string_view text) {
  return without_hex_prefix(text).size() < text.size() && text.find_first_of(".pP") == std::string_view::npos;
}

Answer read_value(const Type& type, std::string_view text, const ieee754::Environment& env) {
  if (is_raw_bits(text)) return {read_raw_bits(type, text)};
  if ((text.starts_with('-') || text.starts_with('+')) && is_raw_bits(text.substr(1))) {
    throw InputError(fmt::format("'{}': raw bits take no sign, and a hexadecimal float needs a point or an exponent",
                                 printable(text)));
  }
  if (type.is_floating()) {
    if (const auto read = ieee754::from_text(type.format, text, env)) return *read;
  } else if (type.is_decimal()) {
    if (const auto read = ieee754::decimal::from_text(type.decimal_format, text, env)) {
      return {read->value, read->flags};
    }
  } else {
    return {read_integer(type, text)};
  }
  throw InputError(fmt::format("'{}' is no {}: write 0.1, -1.5e3, {}inf or nan, or 0x and its bits", printable(text),
                               name_of(type), type.is_floating() ? "0x1.8p3, " : ""));
}

std::optional<Class> class_of(const Type& type, const AnyBits& bits) {
  if (type.is_decimal()) return ieee754::decimal::classify(type.decimal_format, static_cast<Uint128>(bits));
  if (type.is_floating()) return ieee754::classify(ieee754::Dynamic<AnyBits>{type.format}, bits);
  return std::nullopt;
}

bool is_nan(const Type& type, const AnyBits& bits) {
  return class_of(type, bits) >= Class::signaling_nan;
}

std::string show_bits(const Type& type, const AnyBits& bits) {
  return "0x" + ieee754::hex_digits(bits, type.width);
}

std::string show_value(const Type& type, const AnyBits& bits) {
  const auto low = static_cast<std::uint64_t>(bits);
  switch (type.kind) {
    case Type::Kind::floating: return ieee754::to_shortest(type.format, bits);
    case Type::Kind::decimal: return ieee754::decimal::to_text(type.decimal_format, static_cast<Uint128>(bits));
    case Type::Kind::boolean: return low != 0 ? "true" : "false";
    case Type::Kind::unsigned_integer: return std::to_string(low);
    case Type::Kind::signed_integer:
      return std::to_string(static_cast<std::int64_t>(low << (64 - type.width)) >> (64 - type.width));
    default:
      return low <= static_cast<int>(Class::quiet_nan) ? std::string{name_of(static_cast<Class>(low))} : "no class";
  }
}

std::string show_exact(const Type& type, const AnyBits& bits) {
  return type.is_floating() ? ieee754::to_exact(type.format, bits) : show_value(type, bits);
}

std::string show_fields(const Type& type, const AnyBits& bits) {
  const std::optional<Class> value_class = class_of(type, bits);
  if (!value_class) return "";
  std::string text = fmt::format("sign {}", static_cast<int>(bits >> (type.width - 1)));
  if (type.is_floating()) {
    text += ", " + binary_fields(type, bits, *value_class);
  } else if (const auto x = unpack(type.decimal_format, static_cast<Uint128>(bits)); x.is_finite()) {
    text += fmt::format(", exponent {}, coefficient {}", x.exponent, x.coefficient);
  }
  const bool canonical = apply(type, "isCanonical", {bits}) != 0;
  return fmt::format("{}: {}{}", text, class_name(*value_class), canonical ? "" : ", not canonical");
}

std::string show_distance(const Type& type, const AnyBits& a, const AnyBits& b) {
  if (is_nan(type, a) || is_nan(type, b) || type.kind == Type::Kind::boolean || type.kind == Type::Kind::value_class) {
    return "";
  }
  if (type.is_decimal()) {
    if (apply(type, "isFinite", {a}) == 0 || apply(type, "isFinite", {b}) == 0) return "";
    const std::string ulps = error_of(type, b, converted(type, measuring_type(), a).value).ulps;
    return ulps.substr(ulps.starts_with('-') ? 1 : 0) + " ulps";
  }
  const exact::Codec codec(type);
  const exact::Integer steps = (position_of(codec, a) - position_of(codec, b)).abs();
  std::string count = steps.length() <= 64 ? with_separators(static_cast<std::uint64_t>(steps.bits()))
                                           : fmt::format("2^{} or more", steps.length() - 1);
  if (!type.is_floating()) return count;
  return count + (steps == 1 ? " ulp" : " ulps");
}

Type measuring_type() {
  return ieee754::parse_type("f512").value();
}

Answer converted(const Type& from, const Type& to, const AnyBits& bits, const ieee754::Environment& env) {
  return operation_named(fmt::format("{}_to_{}", name_of(from), name_of(to))).evaluate({bits}, env);
}

// The last place is that of the reference's binade, where the rounding took place.
Error error_of(const Type& type, const AnyBits& value, const AnyBits& reference) {
  const Type wide = measuring_type();
  const auto widened = [&](const AnyBits& x) { return converted(type, wide, x).value; };
  const AnyBits below =
      converted(wide, type, apply(wide, "abs", {reference}), {.rounding = ieee754::Rounding::toward_zero}).value;
  AnyBits next = apply(type, "nextUp", {below});
  if (apply(type, "gt", {next, below}) == 0 || apply(type, "isFinite", {next}) == 0) {
    next = apply(type, "nextDown", {below});
  }
  const AnyBits ulp = apply(wide, "abs", {apply(wide, "sub", {widened(next), widened(below)})});
  const AnyBits amount = apply(wide, "sub", {widened(value), reference});
  return {three_digits(amount), three_digits(apply(wide, "div", {amount, ulp}))};
}

}  // namespace fpusim::testbench
