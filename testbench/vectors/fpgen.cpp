#include "testbench/vectors/fpgen.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "ieee754/decimal/decimal.hpp"
#include "ieee754/text.hpp"
#include "support/text.hpp"
#include "testbench/stimulus/value.hpp"
#include "testbench/vectors/values.hpp"

namespace fpusim::testbench {

using ieee754::AnyBits;
using ieee754::Class;
using ieee754::Flags;
using ieee754::Function;
using ieee754::Type;
namespace flag = ieee754::flag;

namespace {

// The suite's symbol, then our name. Those with none are in its syntax, which leaves their operands or results unsaid.
constexpr auto symbols = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"+", "add"},
    {"-", "sub"},
    {"*", "mul"},
    {"/", "div"},
    {"*+", "mulAdd"},
    {"V", "sqrt"},
    {"%", "rem"},
    {"cff", "to"},
    {"cp", "copy"},
    {"~", "negate"},
    {"A", "abs"},
    {"@", "copySign"},
    {"S", "scaleB"},
    {"?", "class"},
    {"?-", "isSignMinus"},
    {"?n", "isNormal"},
    {"?f", "isFinite"},
    {"?0", "isZero"},
    {"?s", "isSubnormal"},
    {"?i", "isInfinite"},
    {"?N", "isNaN"},
    {"?sN", "isSignaling"},
    {"<C", "minNum"},
    {">C", "maxNum"},
    {"<A", "minNumMag"},
    {">A", "maxNumMag"},
    {"=quant", "sameQuantum"},
    {"quant", "quantize"},
    {"Nu", "nextUp"},
    {"Nd", "nextDown"},
    {"rfi", ""},
    {"cfi", ""},
    {"cif", ""},
    {"cfd", ""},
    {"cdf", ""},
    {"qC", ""},
    {"sC", ""},
    {"L", ""},
    {"Na", ""},
    {"eq", ""},
});

// Indexed by Rounding, and by Class.
constexpr std::array<std::string_view, 5> modes{"=0", "0", "<", ">", "=^"};
constexpr std::array<std::string_view, 10> classes{"-Inf",       "-normal", "-subnormal", "-0",   "+0",
                                                   "+subnormal", "+normal", "+Inf",       "sNaN", "qNaN"};

bool has_arrow(std::string_view line) {
  return without_comment(line).find("->") != std::string_view::npos;
}

// Up to any comment. Straight after the arrow, a # is not one: it stands for no result.
std::vector<std::string_view> words_of(std::string_view line) {
  const std::size_t arrow = without_comment(line).find("->");
  const std::size_t result = arrow == std::string_view::npos ? arrow : line.find_first_not_of(" \t", arrow + 2);
  const std::size_t start = result != std::string_view::npos && line[result] == '#' ? result + 1 : 0;
  return split(trim(line.substr(0, start + without_comment(line.substr(start)).size())), " \t");
}

// Takes b32 or d64 from the front, and gives f32 or d64; else nothing.
std::string take_format(std::string_view& word) {
  const std::size_t end = std::min(word.find_first_not_of("0123456789", 1), word.size());
  if (end < 2 || (word[0] != 'b' && word[0] != 'd')) return "";
  const std::string name = (word[0] == 'b' ? "f" : "d") + std::string{word.substr(1, end - 1)};
  word.remove_prefix(end);
  return name == "f80" ? "extF80" : name;
}

// Of the three letters for underflow, v is for tininess after rounding, which is not the one judged.
std::optional<Flags> read_flags(std::string_view word) {
  constexpr std::string_view letters = "xuozi";  // in the order of their bits
  Flags flags = flag::none;
  for (const char letter : word) {
    if (letter == 'v') continue;
    const std::size_t position = letters.find(letter == 'w' ? 'u' : letter);
    if (position == std::string_view::npos) return std::nullopt;
    flags |= static_cast<Flags>(1 << position);
  }
  return flags;
}

// +1.7FFFFFP127: the digits after the point are the fraction field, aligned to the right.
std::optional<AnyBits> read_binary(const Type& type, std::string_view word) {
  const ieee754::Format& format = type.format;
  const std::size_t mark = word.find_first_of("Pp");
  const auto digits = static_cast<std::size_t>(format.fraction_width() + 3) / 4;
  if (mark != 3 + digits || (word[0] != '+' && word[0] != '-') || (word[1] != '0' && word[1] != '1') ||
      word[2] != '.') {
    return std::nullopt;
  }
  const auto fraction = ieee754::parse_hex_digits(word.substr(3, digits), format.fraction_width());
  int exponent = 0;
  std::string_view rest = word.substr(mark + 1);
  if (rest.starts_with('+') && !rest.starts_with("+-")) rest.remove_prefix(1);
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), exponent);
  const bool normal = word[1] == '1';
  if (!fraction || error != std::errc{} || end != rest.data() + rest.size() || exponent < format.min_exponent() ||
      exponent > (normal ? format.max_exponent() : format.min_exponent())) {
    return std::nullopt;
  }
  const exact::Integer significand = exact::Integer{*fraction} + (normal ? exact::power(format.fraction_width()) : 0);
  return exact::Codec(type).encode(
      {exact::Kind::normal, word[0] == '-', {significand, exponent - format.fraction_width()}});
}

std::optional<AnyBits> read_datum(const Type& type, std::string_view word) {
  if (type.kind == Type::Kind::boolean) {
    return ieee754::parse_hex_digits(without_hex_prefix(word), 1);
  }
  if (type.kind == Type::Kind::value_class) {
    const auto found = std::ranges::find(classes, word);
    return found == classes.end() ? std::nullopt : std::optional<AnyBits>(found - classes.begin());
  }
  if (type.is_decimal() && word.starts_with("DPD_")) {
    const auto bits = ieee754::parse_hex_digits(word.substr(4), type.width);
    if (!bits) return std::nullopt;
    return ieee754::decimal::reencode(in_other_encoding(type.decimal_format), static_cast<ieee754::Uint128>(*bits));
  }
  if (word == "Q" || word == "S") {
    word = word == "Q" ? "nan" : "snan";
  } else if (word == "+Zero" || word == "-Zero") {
    word = word == "+Zero" ? "0" : "-0";
  } else if (type.is_floating() && word != "+Inf" && word != "-Inf") {
    return read_binary(type, word);
  }
  try {
    const Answer read = read_value(type, word, {});
    return read.flags == flag::none ? std::optional(read.value) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool has_quiet_nan_first(const Setting& setting, const Vector& vector) {
  bool quiet = false;
  for (std::size_t i = 0; i < setting.operation.operand_types().size(); ++i) {
    const std::optional<Class> operand = class_of(setting.operation.operand_types()[i], vector.operands[i]);
    if (operand == Class::signaling_nan) return quiet;
    quiet = quiet || operand == Class::quiet_nan;
  }
  return false;
}

}  // namespace

bool is_fpgen(LineReader& reader) {
  if (has_extension(reader.name(), ".fptest")) return true;
  constexpr std::size_t longest_heading = 1 << 16;
  for (std::string_view start = reader.peek(longest_heading); !start.empty();) {
    const std::string_view line = start.substr(0, start.find_first_of("\r\n"));
    if (has_arrow(line)) return true;
    start.remove_prefix(std::min(line.size() + 1, start.size()));
  }
  return false;
}

std::optional<FpgenLines::Case> FpgenLines::next() {
  for (std::string_view line; reader_.next(line);) {
    if (is_remark(line)) continue;
    std::string_view start = trim(line);
    // Files that were joined have a title in the middle.
    if (start.starts_with("Floating point tests") || start.starts_with("Decimal floating point tests")) {
      in_heading_ = true;
    }
    in_heading_ = in_heading_ && take_format(start).empty() && !has_arrow(line);
    if (!in_heading_) return parse(line);
  }
  return std::nullopt;
}

FpgenLines::Case FpgenLines::parse(std::string_view line) {
  const std::vector<std::string_view> words = words_of(line);
  const auto arrow = static_cast<std::size_t>(std::ranges::find(words, "->") - words.begin());
  if (arrow < 3 || arrow + 1 >= words.size() || arrow + 3 < words.size()) {
    fail(fmt::format("expected OPERATION MODE [TRAPS] OPERANDS -> RESULT [FLAGS], not '{}'", printable(line)));
  }
  const std::optional<ieee754::Operation>& operation = operation_for(words[0]);
  if (!operation) return {{}, fmt::format("the notation of {} is not read", words[0]), {}};
  const auto mode = std::ranges::find(modes, words[1]);
  if (mode == modes.end()) fail(fmt::format("unknown rounding mode '{}'", printable(words[1])));
  const std::optional<Flags> traps = read_flags(words[2]);
  const std::optional<Flags> flags = read_flags(arrow + 2 < words.size() ? words.back() : "");
  if (!flags) fail(fmt::format("unknown flags '{}'", printable(words.back())));

  const auto types = operation->operand_types();
  const std::size_t first = traps ? 3 : 2;
  if (arrow - first != types.size()) {
    fail(fmt::format("{} takes {} operand{}, not {}", words[0], types.size(), types.size() == 1 ? "" : "s",
                     arrow - first));
  }
  Vector vector{.expected = {0, *flags}, .line = reader_.line_number()};
  for (std::size_t i = 0; i < types.size(); ++i) vector.operands[i] = read_operand(types[i], words[first + i]);
  read_result(operation->result_type(), words[arrow + 1], vector);

  const std::size_t sign_source = operation->function() == Function::copy_sign ? 1 : 0;
  if ((operation->function() == Function::is_sign_minus || sign_source == 1) &&
      is_nan(types[sign_source], vector.operands[sign_source])) {
    return {{}, "the notation drops a NaN's sign", {}};
  }
  Setting setting{*operation, env_, false, traps.value_or(flag::none)};
  setting.env.rounding = static_cast<ieee754::Rounding>(mode - modes.begin());
  setting.env.tininess = ieee754::Tininess::before_rounding;
  return {std::move(setting), "", vector};
}

const std::optional<ieee754::Operation>& FpgenLines::operation_for(std::string_view word) {
  if (const auto found = operations_.find(word); found != operations_.end()) return found->second;
  std::string_view symbol = word;
  const std::string from = take_format(symbol);
  const std::string to = take_format(symbol);
  const auto row = std::ranges::find(symbols, symbol, [](const auto& pair) { return pair.first; });
  std::optional<ieee754::Operation> operation;
  if (row != symbols.end() && !row->second.empty()) {
    const std::string function = row->second == "to" ? "" : fmt::format("_{}", row->second);
    operation = ieee754::Operation::parse(from + function + (to.empty() ? "" : "_to_" + to));
  }
  const bool has_formats = ieee754::parse_type(from) && (to.empty() || ieee754::parse_type(to));
  if (!has_formats || row == symbols.end() || (!operation && !row->second.empty())) {
    fail(fmt::format("unknown operation '{}'", printable(word)));
  }
  return operations_.emplace(word, std::move(operation)).first->second;
}

void FpgenLines::read_result(const Type& type, std::string_view word, Vector& vector) const {
  if (word == "#") {
    vector.says = Vector::Says::nothing;
    return;
  }
  vector.expected.value = read_operand(type, word);
  if (word == "Q" || word == "S") vector.says = Vector::Says::kind_of_nan;
}

AnyBits FpgenLines::read_operand(const Type& type, std::string_view word) const {
  if (const auto bits = read_datum(type, word)) return *bits;
  fail(fmt::format("'{}' is no {} in FPgen's notation", printable(word), name_of(type)));
}

std::optional<Departure> known_departure(const Setting& setting, const Vector& vector, Flags right_flags) {
  const ieee754::Operation& operation = setting.operation;
  const auto omitted = static_cast<Flags>(right_flags & ~vector.expected.flags);
  const auto added = static_cast<Flags>(vector.expected.flags & ~right_flags);
  const bool changes_sign = operation.function() >= Function::copy && operation.function() <= Function::copy_sign;
  if (omitted == flag::invalid && operation.operand_types()[0].is_floating() && has_quiet_nan_first(setting, vector)) {
    return Departure{"FPgen omits invalid when a quiet NaN comes before a signalling one", omitted};
  }
  if (added == flag::invalid && changes_sign &&
      class_of(operation.operand_types()[0], vector.operands[0]) == Class::signaling_nan) {
    return Departure{"FPgen raises invalid for copy, negate and abs of a signalling NaN", added};
  }
  const bool wraps = (setting.traps & right_flags & (flag::overflow | flag::underflow)) != 0;
  if (omitted == flag::inexact && wraps && operation.result_type().is_decimal()) {
    return Departure{"FPgen omits inexact when a decimal overflow or underflow traps", omitted};
  }
  return std::nullopt;
}

}  // namespace fpusim::testbench
