#include "isa/system/linux/capabilities.hpp"

#include <array>

#include "isa/instruction.hpp"
#include "isa/system/linux/address_space.hpp"
#include "isa/system/linux/times.hpp"

namespace fpusim::isa {
namespace {

// An extension is reported if the decoder takes an instruction that only it has, so the two cannot disagree.
struct Sample {
  int bit;
  std::uint32_t word;
};

constexpr std::uint32_t any_load = 0x00002003;  // for what is always there

constexpr std::array<Sample, 6> letter_samples{{{'I' - 'A', any_load},
                                                {'M' - 'A', 0x02000033},  // mul
                                                {'A' - 'A', 0x0000202f},  // amoadd.w
                                                {'F' - 'A', 0x00002007},  // flw
                                                {'D' - 'A', 0x00003007},  // fld
                                                {'C' - 'A', 0x0001}}};    // c.nop

// The bits of RISCV_HWPROBE_KEY_IMA_EXT_0.
constexpr auto probe_samples = std::to_array<Sample>({
    {0, 0x00003007},   // F and D: fld
    {1, 0x0001},       // C: c.nop
    {3, 0x20002033},   // Zba: sh1add
    {4, 0x40007033},   // Zbb: andn
    {5, 0x28001033},   // Zbs: bset
    {6, 0x0040200f},   // Zicboz: cbo.zero
    {7, 0x0a002033},   // Zbc: clmulr
    {27, 0x00001007},  // Zfh, with the next row: flh
    {27, 0x04000053},  // fadd.h
    {28, 0x00001007},  // Zfhmin, with the next row: flh
    {28, 0x40200053},  // fcvt.s.h
    {29, any_load},    // Zihintntl
    {32, 0xf0100053},  // Zfa: fli.s
    {35, 0x0e005033},  // Zicond: czero.eqz
    {36, any_load},    // Zihintpause
    {42, 0x81c04073},  // Zimop: mop.r.0
    {43, 0x0001},      // Zca: c.nop
    {44, 0x9c61},      // Zcb: c.zext.b
    {45, 0x2000},      // Zcd: c.fld
    {47, 0x6081},      // Zcmop: c.mop.1
    {48, 0x00d00073},  // Zawrs: wrs.nto
    {50, any_load},    // Zicntr
    {52, 0x40600053},  // Zfbfmin: fcvt.s.bf16
    {55, 0x0010200f},  // Zicbom: cbo.clean
    {56, 0x0000202f},  // Zaamo: amoadd.w
    {57, 0x1000202f},  // Zalrsc: lr.w
    {60, any_load},    // Zicbop
});

template <std::size_t count>
std::uint64_t bits_of(const std::array<Sample, count>& samples, const Architecture& architecture) {
  std::uint64_t named = 0;
  std::uint64_t missing = 0;
  for (const auto& [bit, word] : samples) {
    named |= std::uint64_t{1} << bit;
    if (decode(word, architecture).op == Op{}) missing |= std::uint64_t{1} << bit;
  }
  return named & ~missing;
}

// Nothing for a key that Linux does not know.
std::optional<std::uint64_t> probed_value(std::uint64_t key, const Architecture& architecture) {
  constexpr std::uint64_t last_key = 16;
  constexpr std::uint64_t zcf = std::uint64_t{1} << 46;
  constexpr std::uint64_t fast = 3, unsupported = 4;
  switch (key) {
    case 3: return 1;  // the base is IMA
    case 4: {
      const bool has_zcf = decode(0x6000, architecture).kind == Kind::fp_load;  // c.flw, which in RV64 is c.ld
      return bits_of(probe_samples, architecture) | (has_zcf ? zcf : 0);
    }
    case 5:
    case 9: return fast;  // misaligned scalar accesses
    case 6:
    case 12:
    case 15: return cache_block_bytes;
    case 7: return stack_top(architecture.xlen) - 1;
    case 8: return nanoseconds_a_second;  // the rate of the CSR time
    case 10: return unsupported;          // misaligned vector accesses
    default:
      return key <= last_key ? std::optional<std::uint64_t>(0) : std::nullopt;  // vendors' numbers and extensions
  }
}

}  // namespace

std::uint64_t hardware_capabilities(const Architecture& architecture) {
  return bits_of(letter_samples, architecture);
}

std::int64_t probe_hardware(const Call& call, const Architecture& architecture) {
  constexpr std::uint64_t most_pairs = 4096;
  if (call.as_int(4) != 0 || call[1] > most_pairs) return -EINVAL;
  if (call[2] != 0 || call[3] != 0) {
    std::uint8_t harts = 0;
    if (call[2] != 0) call.read(call[3], &harts, 1);
    if ((harts & 1) == 0) return -EINVAL;
  }
  for (std::uint64_t i = 0; i < call[1]; ++i) {
    std::array<std::uint64_t, 2> pair{};
    call.read(call[0] + i * sizeof pair, &pair, sizeof pair);
    const std::optional<std::uint64_t> value = probed_value(pair[0], architecture);
    pair = {value ? pair[0] : ~std::uint64_t{0}, value.value_or(0)};
    call.write(call[0] + i * sizeof pair, &pair, sizeof pair);
  }
  return 0;
}

}  // namespace fpusim::isa
