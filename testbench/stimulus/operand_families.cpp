#include <algorithm>
#include <memory>

#include "testbench/stimulus/families.hpp"
#include "testbench/stimulus/patterns.hpp"

namespace fpusim::testbench::exact {
namespace {

using ieee754::Function;

// Draws the operands of one operation.
class Drawer {
 public:
  Drawer(const ieee754::Operation& operation, Random& random)
      : codecs_(operation.operand_types().begin(), operation.operand_types().end()), random_(random) {}

  int count() const { return static_cast<int>(codecs_.size()); }
  const Codec& codec(int operand) const { return codecs_[operand]; }

  // The index has a digit for each operand, which gives its kind and sign.
  Data crossed(int index) {
    Data data;
    for (int i = 0; i < count(); ++i, index /= 2 * kind_count) {
      data[i] = of_kind(codecs_[i], static_cast<Kind>(index / 2 % kind_count), index % 2 != 0);
    }
    return data;
  }

  Data any() {
    Data data;
    for (int i = 0; i < count(); ++i) {
      const Codec& codec = codecs_[i];
      const bool negative = random_.one_in(2);
      if (random_.one_in(4)) {
        data[i] = datum_of(random_.pick(codec.edges()).magnitude, negative);
      } else {
        data[i] = datum_of(any_magnitude(random_, codec.grid()), negative);
      }
    }
    return data;
  }

  // Dense bits, for the multiplier's tree and the divider's tables, with exponents that keep them all in play.
  Data dense(bool positive) {
    Data data;
    for (int i = 0; i < count(); ++i) {
      const Grid& grid = codecs_[i].grid();
      const int exponent =
          codecs_[i].type().is_floating() ? random_.between(-3, 3) : random_.between(0, grid.highest());
      const Value magnitude = with_exponent(candidate(random_, grid.precision, random_.between(1, 4)), exponent);
      data[i] = datum_of(magnitude, !positive && random_.one_in(2));
    }
    return data;
  }

  // A subnormal, or an integer, with its first 1 this far above the lowest place.
  Data with_leading_bit(int operand, int position, bool negative) {
    Data data = any();
    data[operand] = datum_of({significand(random_, position + 1), codecs_[operand].grid().lowest}, negative);
    return data;
  }

  // Two encodings that first differ in this bit, or at -1 in none, but for their signs.
  Data differing_at(int position, int signs) {
    const Codec& codec = codecs_[0];
    const Integer limit = codec.ordinal(codec.grid().largest);
    Integer a = codec.ordinal(any_magnitude(random_, codec.grid()));
    Integer b = a;
    if (position >= 0) {
      const Integer shared = a >> (position + 1) << (position + 1);
      a = shared + pattern(random_, position);
      b = std::min(shared + power(position) + pattern(random_, position), limit);
    }
    if (signs / 4 != 0) std::swap(a, b);
    return {datum_of(codec.at_ordinal(a), signs % 2 != 0), datum_of(codec.at_ordinal(b), signs / 2 % 2 != 0)};
  }

  Data with_distance(int distance) {
    const Grid& grid = codecs_[0].grid();
    const int exponent =
        favouring_ends(random_, grid.min_normal() + std::max(-distance, 0), grid.highest() - std::max(distance, 0));
    const Value a = with_exponent(significand(random_, grid.precision), exponent + distance);
    return signed_pair(a, with_exponent(significand(random_, grid.precision), exponent));
  }

  // The quotient is an integer or halfway between two, or the dividend is one step from that.
  Data with_remainder(int halves, int steps) {
    const Grid& grid = codecs_[0].grid();
    const int length = random_.between(1, std::max(grid.precision - 2, 1));
    const Value quotient{(significand(random_, length - 1) << 2) + halves, -1};
    const int exponent = favouring_ends(random_, grid.min_normal(), grid.highest() - length - 1);
    const Value b = with_exponent(significand(random_, std::max(grid.precision - length - 1, 1)), exponent);
    const Value a = quotient * b;
    return signed_pair(a.is_zero() ? a : a + Value{steps, grid.unit(a.exponent())}, b);
  }

 private:
  Data signed_pair(const Value& a, const Value& b) {
    const bool negative = random_.one_in(2);
    return {datum_of(a, negative), datum_of(b, random_.one_in(2))};
  }

  Datum of_kind(const Codec& codec, Kind kind, bool negative) {
    const Grid& grid = codec.grid();
    if (kind == Kind::zero) return {kind, negative, {}};
    if (!codec.type().is_floating()) return datum_of(any_magnitude(random_, grid), negative);
    if (kind > Kind::normal) return {kind, negative, {pattern(random_, grid.precision - 2), 0}};
    if (kind == Kind::subnormal) {
      return datum_of({significand(random_, favouring_ends(random_, 1, grid.precision - 1)), grid.lowest}, negative);
    }
    const int exponent = favouring_ends(random_, grid.min_normal(), grid.highest());
    return datum_of(with_exponent(significand(random_, grid.precision), exponent), negative);
  }

  std::vector<Codec> codecs_;
  Random& random_;
};

}  // namespace

std::vector<Family> operand_families(const ieee754::Operation& operation, Random& random) {
  const auto drawer = std::make_shared<Drawer>(operation, random);
  const bool is_root = operation.function() == Function::square_root;
  int crossings = 1;
  for (int i = 0; i < drawer->count(); ++i) crossings *= 2 * kind_count;

  std::vector<Family> families{
      {2 + 2 * drawer->count(), crossings, [drawer](int index) { return drawer->crossed(index); }},
      {6, 1, [drawer](int) { return drawer->any(); }},
      {8, 1, [drawer, is_root](int) { return drawer->dense(is_root); }}};
  for (int i = 0; i < drawer->count(); ++i) {
    // One position more than a subnormal has reaches the most negative integer.
    const Codec& codec = drawer->codec(i);
    const int positions = codec.type().is_floating() ? codec.grid().precision - 1 : codec.type().width;
    families.push_back({6 / drawer->count(), 2 * positions,
                        [drawer, i](int index) { return drawer->with_leading_bit(i, index / 2, index % 2 != 0); }});
  }
  const Codec& first = drawer->codec(0);
  if (operation.function() == Function::compare || orders_operands(operation)) {
    const int positions = first.type().format.exponent_width + first.grid().precision - 1;
    families.push_back({20, 8 * positions, [drawer](int index) { return drawer->differing_at(index / 8, index % 8); }});
    families.push_back({4, 4, [drawer](int index) { return drawer->differing_at(-1, index); }});
  }
  if (operation.function() == Function::remainder) {
    families.push_back(
        {12, 2 * first.grid().precision + 3, [drawer](int index) { return drawer->with_distance(index - 2); }});
    families.push_back({12, 12, [drawer](int index) { return drawer->with_remainder(index % 4, index / 4 - 1); }});
  }
  return families;
}

}  // namespace fpusim::testbench::exact
