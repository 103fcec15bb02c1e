// What a log has let on about the fcsr of the core that wrote it. No log states its first value.
#pragma once

#include <bit>
#include <cstdint>

#include "isa/csr.hpp"

namespace fpusim::traces {

// A byte of which only some bits are known. The others are 0 in `value`.
struct PartlyKnown {
  std::uint8_t value = 0;
  std::uint8_t known = 0;

  std::uint8_t contradicted_by(unsigned shown) const { return static_cast<std::uint8_t>((shown ^ value) & known); }
  void forget(unsigned bits) {
    value &= static_cast<std::uint8_t>(~bits);
    known &= static_cast<std::uint8_t>(~bits);
  }
  void learn(unsigned bits, unsigned values) {
    value = static_cast<std::uint8_t>((value & ~bits) | (values & bits));
    known |= static_cast<std::uint8_t>(bits);
  }
};

// A set of values of frm, a bit each.
using Modes = std::uint8_t;
inline constexpr Modes any_mode = 0xff;
inline constexpr Modes legal_modes = 0x1f;

constexpr Modes only_mode(unsigned frm) {
  return static_cast<Modes>(1U << frm);
}

struct KnownFcsr {
  static constexpr unsigned frm_bits = 7U << isa::frm_shift;

  PartlyKnown flags;
  Modes modes = any_mode;

  PartlyKnown bits() const {
    PartlyKnown all = flags;
    if (std::has_single_bit(modes)) all.learn(frm_bits, std::countr_zero(modes) << isa::frm_shift);
    return all;
  }

  void set_bits(PartlyKnown all) {
    modes = (all.known & frm_bits) == frm_bits ? only_mode(all.value >> isa::frm_shift) : any_mode;
    all.forget(frm_bits);
    flags = all;
  }
};

struct KnownAccess {
  PartlyKnown read;
  PartlyKnown fcsr;  // afterwards
};

// Each bit of a CSR instruction's results depends on one bit of fcsr and one of rs1. So it is known if it comes out
// the same with the unknown bits of each all clear and all set.
inline KnownAccess access_known_fcsr(std::uint32_t word, PartlyKnown rs1, PartlyKnown fcsr) {
  const isa::FcsrAccess first = isa::access_fcsr(word, rs1.value, fcsr.value);
  KnownAccess access{{first.read, 0xff}, {first.fcsr, 0xff}};
  for (const int rs1_fill : {0, ~rs1.known}) {
    for (const int fcsr_fill : {0, ~fcsr.known}) {
      const auto other =
          isa::access_fcsr(word, rs1.value | rs1_fill, static_cast<std::uint8_t>(fcsr.value | fcsr_fill));
      access.read.forget(other.read ^ first.read);
      access.fcsr.forget(other.fcsr ^ first.fcsr);
    }
  }
  return access;
}

}  // namespace fpusim::traces
