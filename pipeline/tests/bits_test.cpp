#include "pipeline/stages/bits.hpp"

#include <doctest/doctest.h>

#include <bitset>
#include <utility>

#include "pipeline/stages/common.hpp"
#include "support/random.hpp"

using namespace fpusim;
using namespace fpusim::pipeline;

namespace {

constexpr int width = 165;

std::bitset<width> to_bitset(const Bits<width>& bits) {
  std::bitset<width> set;
  for (int i = 0; i < width; ++i) set[i] = bits[i];
  return set;
}

}  // namespace

TEST_CASE("wide bits shift as a bitset does, and add as a ripple adder does") {
  Random random{1};
  for (int round = 0; round < 2000; ++round) {
    const Bits<width> a = concat(Bits<65>{random.bits(65)}, Bits<100>::filled(round % 2 == 0));
    const Bits<width> b = Bits<width>{random.bits(128)} << (round % 50);
    const int distance = random.between(0, 200);
    CHECK(to_bitset(a << distance) == to_bitset(a) << distance);
    CHECK(to_bitset(a >> distance) == to_bitset(a) >> distance);
    CHECK((a >> distance).leading_zeros() == std::min(width, a.leading_zeros() + distance));

    std::bitset<width> sum = to_bitset(a);
    for (std::bitset<width> carry = to_bitset(b); carry.any();) carry = (std::exchange(sum, sum ^ carry) & carry) << 1;
    CHECK(to_bitset(a + b) == sum);
  }
}

TEST_CASE("a payload packs with its first field on top, as a SystemVerilog struct does") {
  PayloadStorage storage{};
  new (storage.bytes.data()) Result<64>{{Bits<2>{2}, Bits<6>{33}}, {.inexact = true}, Bits<64>{0x1234}};
  const Layout layout = Layout::of<Result<64>>();
  const PackedPayload packed = layout.pack(storage);
  CHECK(layout.width() == 77);
  CHECK(packed[0] == 0x1234);
  CHECK(packed[1] == 0b10'100001'00001);
  CHECK(layout.fields()[1].name == "rd");
  CHECK(to_hex(packed, layout.fields()[1]) == "0x21");
}
