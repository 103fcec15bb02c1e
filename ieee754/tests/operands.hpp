// Seeded operands that lean toward the boundaries where arithmetic goes wrong.
#pragma once

#include <stdexcept>

#include "ieee754/operation.hpp"
#include "ieee754/tests/random.hpp"

namespace fpusim::ieee754::test {

inline constexpr std::array roundings{Rounding::nearest_even, Rounding::toward_zero,  Rounding::down,
                                      Rounding::up,           Rounding::nearest_away, Rounding::odd};

inline Operation named(const std::string& name) {
  const std::optional<Operation> operation = Operation::parse(name);
  if (!operation) throw std::invalid_argument("no operation " + name);
  return *operation;
}

inline Format format_named(const std::string& name) {
  return named(name + "_add").result_type().format;
}

inline AnyBits assemble(const Format& format, bool negative, int field, const AnyBits& fraction) {
  const AnyBits leading = format.encoding == Encoding::x87 && field != 0 ? bit<AnyBits>(format.fraction_width()) : 0;
  return AnyBits(negative) << (format.width() - 1) | AnyBits(field) << format.exponent_position() | leading | fraction;
}

// Random bits, or a few runs of ones.
inline AnyBits pattern(Random& random, int width) {
  AnyBits bits = 0;
  if (random.one_in(2)) {
    for (int filled = 0; filled < width; filled += 128) bits = bits << 128 | random.bits(128);
    if (random.one_in(3)) bits = bits << random.between(0, width - 1);
    if (random.one_in(6)) bits = bits & low_bits<AnyBits>(random.between(0, width));
  } else {
    for (int edges = random.between(0, 4); edges > 0; --edges) {
      bits = bits ^ low_bits<AnyBits>(random.one_in(3) ? random.pick({1, width - 1, width}) : random.between(0, width));
    }
  }
  return bits & low_bits<AnyBits>(width);
}

// `near` is an exponent that is of interest because of the other operands or the result.
inline AnyBits boundary_value(Random& random, const Type& type, int near = 0) {
  if (!type.is_floating()) return pattern(random, type.width);
  const Format& format = type.format;
  const int top = format.top_exponent_field();
  const int centre =
      random.pick({0, top, format.bias(), format.bias() + format.precision, format.bias() + 31, format.bias() + 63,
                   format.bias() + near, format.bias() + near, format.bias() + near});
  const int spread = random.pick({0, 1, 2, format.precision + 2, 2 * format.precision + 2});
  const int field = random.one_in(6) ? random.between(0, top) : centre + random.between(-spread, spread);
  const bool negative = random.one_in(2);
  return assemble(format, negative, std::clamp(field, 0, top), pattern(random, format.fraction_width()));
}

inline int exponent_of(const Format& format, const AnyBits& bits) {
  return (static_cast<int>(bits >> format.exponent_position()) & format.top_exponent_field()) - format.bias();
}

// Often aimed at cancellation, or at a result on the edge of overflow or underflow.
inline Operands boundary_operands(Random& random, const Operation& operation) {
  const std::span<const Type> types = operation.operand_types();
  const Type& result = operation.result_type().is_floating() ? operation.result_type() : types[0];
  const int edge = random.pick({result.format.min_exponent(), result.format.max_exponent()});
  Operands operands{boundary_value(random, types[0], edge)};
  if (types.size() == 1) return operands;
  const int first = exponent_of(types[0].format, operands[0]);
  if (!types[1].is_floating()) {
    const int power = edge - first + random.between(-result.format.precision - 2, 2);
    operands[1] = random.one_in(4) ? pattern(random, 32) : AnyBits(static_cast<std::uint32_t>(power));
    return operands;
  }
  operands[1] = boundary_value(random, types[1], random.pick({first, first, edge - first, first - edge}));
  if (types[0] == types[1] && random.one_in(8)) {
    operands[1] = operands[0] ^ AnyBits(random.below(2));
    operands[1] = operands[1] ^ AnyBits(random.below(2)) << (types[0].width - 1);
  }
  if (types.size() == 2) return operands;
  operands[2] = boundary_value(random, types[2], first + exponent_of(types[1].format, operands[1]));
  return operands;
}

// Now and then flips the stored leading bit of an x87 operand.
inline Operands with_non_canonical(Random& random, const Operation& operation, Operands operands) {
  AnyBits* operand = operands.data();
  for (const Type& type : operation.operand_types()) {
    if (type.format == extended80 && random.one_in(12))
      *operand = *operand ^ bit<AnyBits>(type.format.fraction_width());
    ++operand;
  }
  return operands;
}

}  // namespace fpusim::ieee754::test
