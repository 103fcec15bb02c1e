// The operation table, and the reading of names.
#include "ieee754/operation.hpp"

#include "ieee754/decimal/operations.hpp"
#include "ieee754/recommended/recommended.hpp"

namespace fpusim::ieee754 {
namespace {

using enum Function;
using Nans = Selection::Nans;
using relation::equal, relation::greater, relation::less, relation::unordered;

constexpr FunctionInfo quiet(std::string_view name, Relations true_for) {
  return {name, Function::compare, "b:ff", {true_for, false}};
}

constexpr FunctionInfo signaling(std::string_view name, Relations true_for) {
  return {name, Function::compare, "b:ff", {true_for, true}};
}

constexpr FunctionInfo selector(std::string_view name, Selection selection) {
  return {name, Function::select, "f:ff", {}, selection};
}

template <class... Classes>
constexpr FunctionInfo class_test(std::string_view name, Classes... classes) {
  return {name, is_in_class, "b:f", {}, {}, static_cast<std::uint16_t>(((1 << static_cast<int>(classes)) | ...))};
}

constexpr auto table = std::to_array<FunctionInfo>({
    {"add", add, "f:ff"},
    {"sub", subtract, "f:ff"},
    {"mul", multiply, "f:ff"},
    {"div", divide, "f:ff"},
    {"sqrt", square_root, "f:f"},
    {"mulAdd", multiply_add, "f:fff"},
    {"rem", Function::remainder, "f:ff"},
    {"roundToInt", round_to_integral, "f:f"},
    {"nextUp", next_up, "f:f"},
    {"nextDown", next_down, "f:f"},
    {"scaleB", scale_b, "f:fi"},
    {"logB", log_b, "i:f"},
    {"copy", copy, "f:f"},
    {"negate", negate, "f:f"},
    {"abs", Function::abs, "f:f"},
    {"copySign", copy_sign, "f:ff"},
    quiet("eq", equal),
    quiet("ne", less | greater | unordered),
    signaling("eq_signaling", equal),
    signaling("ne_signaling", less | greater | unordered),
    signaling("lt", less),
    signaling("le", less | equal),
    signaling("gt", greater),
    signaling("ge", greater | equal),
    signaling("not_lt", greater | equal | unordered),
    signaling("not_le", greater | unordered),
    signaling("not_gt", less | equal | unordered),
    signaling("not_ge", less | unordered),
    quiet("lt_quiet", less),
    quiet("le_quiet", less | equal),
    quiet("gt_quiet", greater),
    quiet("ge_quiet", greater | equal),
    quiet("not_lt_quiet", greater | equal | unordered),
    quiet("not_le_quiet", greater | unordered),
    quiet("not_gt_quiet", less | equal | unordered),
    quiet("not_ge_quiet", less | unordered),
    quiet("unordered", unordered),
    quiet("ordered", less | equal | greater),
    selector("minimum", selection::minimum),
    selector("maximum", selection::maximum),
    selector("minimumNumber", selection::minimum_number),
    selector("maximumNumber", selection::maximum_number),
    selector("minimumMagnitude", {false, Nans::propagate, true}),
    selector("maximumMagnitude", {true, Nans::propagate, true}),
    selector("minimumMagnitudeNumber", {false, Nans::ignore, true}),
    selector("maximumMagnitudeNumber", {true, Nans::ignore, true}),
    selector("minNum", {false, Nans::ignore_quiet, false}),
    selector("maxNum", {true, Nans::ignore_quiet, false}),
    selector("minNumMag", {false, Nans::ignore_quiet, true}),
    selector("maxNumMag", {true, Nans::ignore_quiet, true}),
    {"class", Function::classify, "c:f"},
    class_test("isZero", Class::negative_zero, Class::positive_zero),
    class_test("isSubnormal", Class::negative_subnormal, Class::positive_subnormal),
    class_test("isNormal", Class::negative_normal, Class::positive_normal),
    class_test("isFinite", Class::negative_normal, Class::negative_subnormal, Class::negative_zero,
               Class::positive_zero, Class::positive_subnormal, Class::positive_normal),
    class_test("isInfinite", Class::negative_infinity, Class::positive_infinity),
    class_test("isNaN", Class::signaling_nan, Class::quiet_nan),
    class_test("isSignaling", Class::signaling_nan),
    {"isSignMinus", is_sign_minus, "b:f"},
    {"isCanonical", Function::is_canonical, "b:f"},
    {"totalOrder", Function::total_order, "b:ff"},
    {"totalOrderMag", total_order_magnitude, "b:ff"},
});

constexpr FunctionInfo between_formats{"to", convert, "f:f"};
constexpr FunctionInfo integer_to_format{"to", from_integer, "f:i"};
constexpr FunctionInfo format_to_integer{"to", to_integer, "i:f"};
constexpr FunctionInfo truncation{"to", to_integer_toward_zero, "i:f"};
constexpr std::string_view truncation_suffix = "_r_minMag";
constexpr std::string_view result_marker = "_to_";

struct NamedType {
  std::string_view name;
  Type type;
};

constexpr Type int32{Type::Kind::signed_integer, 32, {}};
constexpr Type boolean{Type::Kind::boolean, 1, {}};
constexpr Type value_class{Type::Kind::value_class, 4, {}};
constexpr auto integer_types = std::to_array<NamedType>({
    {"i32", int32},
    {"ui32", {Type::Kind::unsigned_integer, 32, {}}},
    {"i64", {Type::Kind::signed_integer, 64, {}}},
    {"ui64", {Type::Kind::unsigned_integer, 64, {}}},
});

Type type_for(char letter, const Type& floating) {
  if (letter == 'f') return floating;
  if (letter == 'e') return type_of(in_other_encoding(floating.decimal_format));
  if (letter == 'i') return int32;
  return letter == 'b' ? boolean : value_class;
}

// Takes the longest type from the front of `text`, where an underscore or the end follows it.
std::optional<Type> take_type(std::string_view& text) {
  for (std::size_t end = text.size(); end != 0 && end != text.npos; end = text.rfind('_', end - 1)) {
    if (const auto type = parse_type(text.substr(0, end))) {
      if (end + 1 == text.size()) break;
      text.remove_prefix(std::min(end + 1, text.size()));
      return type;
    }
  }
  return std::nullopt;
}

bool is_format(const Type& type) {
  return type.is_floating() || type.is_decimal();
}

const FunctionInfo* find_conversion(const Type& from, const Type& to, bool truncates) {
  if (!is_format(to)) {
    if (!is_format(from)) return nullptr;
    return truncates ? &truncation : &format_to_integer;
  }
  if (truncates) return nullptr;
  return is_format(from) ? &between_formats : &integer_to_format;
}

// Shows `visit` each function that a format has.
template <class Visit>
void visit_functions(const Type& format, std::span<const FunctionInfo> further, const Visit& visit) {
  for (const auto rows :
       {functions(), recommended::functions(), format.is_decimal() ? decimal::functions() : further}) {
    for (const FunctionInfo& info : rows) {
      if (format.is_floating() || info.function != augmented) visit(info);
    }
  }
}

const FunctionInfo* find_function(std::string_view name, const Type& format, std::span<const FunctionInfo> further) {
  const FunctionInfo* found = nullptr;
  visit_functions(format, further, [&](const FunctionInfo& info) { found = info.name == name ? &info : found; });
  return found;
}

}  // namespace

std::optional<Type> parse_type(std::string_view name) {
  for (const NamedType& row : integer_types) {
    if (row.name == name) return row.type;
  }
  if (const auto format = decimal::parse_format(name)) return type_of(*format);
  const auto format = parse_format(name);
  return format ? std::optional(type_of(*format)) : std::nullopt;
}

std::string name_of(const Type& type) {
  for (const NamedType& row : integer_types) {
    if (row.type == type) return std::string(row.name);
  }
  if (type.is_floating()) return name_of(type.format);
  if (type.is_decimal()) return name_of(type.decimal_format);
  return type == boolean ? "bool" : "class";
}

std::string_view name_of(Class value) {
  constexpr auto names = std::to_array<std::string_view>(
      {"negativeInfinity", "negativeNormal", "negativeSubnormal", "negativeZero", "positiveZero", "positiveSubnormal",
       "positiveNormal", "positiveInfinity", "signalingNaN", "quietNaN"});
  return names.at(static_cast<std::size_t>(value));
}

std::span<const FunctionInfo> functions() {
  return table;
}

Operation::Operation(std::string_view name, const FunctionInfo& info, const Type& result,
                     std::span<const Type> operands)
    : name_(name), info_(&info), result_type_(result), operand_count_(operands.size()) {
  std::copy(operands.begin(), operands.end(), operand_types_.begin());
  evaluator_ = choose_evaluator();
}

std::optional<Operation> Operation::parse(std::string_view name, std::span<const FunctionInfo> further) {
  std::string_view rest = name;
  const bool truncates = rest.ends_with(truncation_suffix);
  if (truncates) rest.remove_suffix(truncation_suffix.size());
  std::optional<Type> result;
  if (const std::size_t marker = rest.find(result_marker); marker != rest.npos) {
    result = parse_type(rest.substr(marker + result_marker.size()));
    if (!result) return std::nullopt;
    rest = rest.substr(0, marker);
  }
  std::vector<Type> named;
  while (const auto type = take_type(rest)) {
    if (named.size() == std::tuple_size_v<Operands>) return std::nullopt;
    named.push_back(*type);
  }
  if (named.empty()) return std::nullopt;

  if (rest.empty()) {
    const FunctionInfo* info = result && named.size() == 1 ? find_conversion(named[0], *result, truncates) : nullptr;
    if (info == nullptr) return std::nullopt;
    return Operation(name, *info, *result, named);
  }

  const FunctionInfo* info = find_function(rest, named[0], further);
  const auto same_radix = [&](const Type& type) { return is_format(type) && type.kind == named[0].kind; };
  if (info == nullptr || truncates || !std::all_of(named.begin(), named.end(), same_radix)) return std::nullopt;
  const std::string_view letters = info->signature.substr(2);
  const bool arithmetic = info->function <= Function::multiply_add;
  const bool mixed = named.size() > 1;
  if (result && !(arithmetic && same_radix(*result))) return std::nullopt;
  if (mixed && (named.size() != letters.size() || !(arithmetic || info->function == Function::compare))) {
    return std::nullopt;
  }
  std::vector<Type> operands;
  for (const char letter : letters) operands.push_back(type_for(letter, named[mixed ? operands.size() : 0]));
  return Operation(name, *info, result.value_or(type_for(info->signature[0], named.back())), operands);
}

std::vector<std::string> Operation::known_names(std::span<const FunctionInfo> further) {
  std::vector<std::pair<std::string, Type>> formats;
  for (const NamedFormat& row : named_formats()) formats.emplace_back(row.name, type_of(row.format));
  for (const decimal::Format& format : decimal::formats) formats.emplace_back(name_of(format), type_of(format));
  std::vector<std::string> names;
  const auto list = [&](auto... parts) { (names.emplace_back() += ... += parts); };
  for (const auto& format : formats) {
    const std::string& from = format.first;
    visit_functions(format.second, further, [&](const FunctionInfo& info) { list(from, "_", info.name); });
    for (const auto& to : formats) list(from, result_marker, to.first);
    for (const NamedType& integer : integer_types) {
      list(from, result_marker, integer.name);
      list(from, result_marker, integer.name, truncation_suffix);
      list(integer.name, result_marker, from);
    }
  }
  return names;
}

}  // namespace fpusim::ieee754
