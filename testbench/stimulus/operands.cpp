#include "testbench/stimulus/operands.hpp"

#include <map>
#include <string>
#include <tuple>

#include "testbench/stimulus/patterns.hpp"
#include "testbench/stimulus/stimulus.hpp"

namespace fpusim::testbench {
namespace {

Stimulus stimulus_for(std::string name, Layout first, Layout second) {
  for (const Layout layout : {first, second}) {
    if (const std::size_t star = name.find('*'); star != std::string::npos) {
      name.replace(star, 1, name_of(ieee754::Format{layout.exponent_width, layout.precision}));
    }
  }
  return {ieee754::Operation::parse(name).value(), 0};
}

}  // namespace

Uint128 pattern(Random& random, int width) {
  return static_cast<Uint128>(exact::pattern(random, width).bits());
}

OperandSource::Triple OperandSource::draw(std::string_view name, Layout other) {
  thread_local std::map<std::tuple<int, int, int, int, std::string_view>, Stimulus> built;
  const std::tuple key{layout_.precision, layout_.exponent_width, other.precision, other.exponent_width, name};
  auto found = built.find(key);
  if (found == built.end()) found = built.emplace(key, stimulus_for(std::string{name}, layout_, other)).first;
  const auto [a, b, c] = found->second.at_seed(random_.next());
  return {static_cast<Uint128>(a), static_cast<Uint128>(b), static_cast<Uint128>(c)};
}

OperandSource::Pair OperandSource::for_exact_divide() {
  const int digits = random_.between(1, layout_.precision);
  const Uint128 divisor = odd_number(random_.between(1, std::max(layout_.precision - digits, 1)));
  const auto sign = [&] { return random_.one_in(2) ? layout_.sign_bit() : 0; };
  Pair operands{scaled(odd_number(digits) * divisor, false), scaled(divisor, false)};
  for (Uint128& operand : operands) operand |= sign();
  return operands;
}

Uint128 OperandSource::for_exact_square_root() {
  for (;;) {
    const Uint128 root = odd_number(random_.between(1, (layout_.precision + 1) / 2));
    if (root * root < bit(layout_.precision)) return scaled(root * root, true);
  }
}

Uint128 OperandSource::odd_number(int width) {
  return pattern(random_, width) | bit(width - 1) | 1;
}

// The integer times a power of two, or of four. The integer must fit in the precision.
Uint128 OperandSource::scaled(Uint128 integer, bool by_a_square) {
  int room = 0;
  while (integer << room < bit(layout_.precision - 1)) ++room;
  // As an encoding, the integer stands for itself times the least subnormal number. Double that so many times.
  int doublings = random_.between(0, random_.one_in(6) ? room : room + 2 * layout_.max_exponent() - 2);
  const int least_exponent = 2 - layout_.max_exponent() - layout_.precision;
  if (by_a_square && (least_exponent + doublings) % 2 != 0) ++doublings;
  const int shift = std::min(doublings, room);
  return (integer << shift) + (static_cast<Uint128>(doublings - shift) << (layout_.precision - 1));
}

OperandSource::Pair OperandSource::pair(std::string_view name) {
  const Triple operands = draw(name);
  return {operands[0], operands[1]};
}

Uint128 OperandSource::ordinary() {
  const int bias = layout_.max_exponent();
  const int reach = std::min(bias / 4, 6);
  const Uint128 field = bias + random_.between(-reach, reach);
  const Uint128 sign = random_.one_in(2) ? layout_.sign_bit() : 0;
  return sign | field << (layout_.precision - 1) | random_.bits(layout_.precision - 1);
}

// Some cases for 32 bits are those for 64, whose low bits a modular conversion keeps.
Uint128 OperandSource::for_conversion_to_integer(int width) {
  if (width != 32 && width != 64) return draw("*_roundToInt")[0];
  if (width == 64 || random_.one_in(8)) return draw(random_.pick({"*_to_i64", "*_to_ui64"}))[0];
  return draw(random_.pick({"*_to_i32", "*_to_ui32"}))[0];
}

std::uint64_t OperandSource::for_conversion_from_integer(int width) {
  const char* name = width == 64 ? random_.pick({"i64_to_*", "ui64_to_*"}) : random_.pick({"i32_to_*", "ui32_to_*"});
  return static_cast<std::uint64_t>(draw(name)[0]);
}

}  // namespace fpusim::testbench
