#include "isa/system/bare_list.hpp"

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "isa/boxing.hpp"
#include "isa/zfinx.hpp"
#include "support/error.hpp"

namespace fpusim::isa {
namespace {

// The scratch memory repeats, so that a pointer may advance for any number of iterations.
constexpr std::uint64_t scratch_size = 1 << 20;
constexpr std::uint64_t scratch_start = 0x1000'0000;
// No power of two, which would put every pointer in the same set of a cache.
constexpr std::uint64_t pointer_spacing = scratch_size / 32 - 15 * 64;

// With only the lower half of the fraction random, a long chain of products or quotients stays normal.
Value just_above_one(FpFormat format, Random& random) {
  const int fraction_width = info(format).precision - 1;
  return low_ones(info(format).exponent_width - 1) << fraction_width | random.bits((fraction_width + 1) / 2) | 1;
}

// A register that the list first reads as an FP operand starts as a number, and no longer as a pointer.
void seed_zfinx_operands(Core& core, AddressRange list, Random& random) {
  std::array<bool, register_count> is_read{};
  for (std::uint64_t pc = list.start; pc < list.end;) {
    const Instruction instruction = decode(fetch(core.memory, pc).value_or(0), core.architecture);
    const UpperHalves halves = upper_halves_of(instruction, core.architecture);
    const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (std::exchange(is_read[sources[i]], true) || !takes_fp(instruction)) continue;
      write_result(sources[i], {halves.sources[i]}, just_above_one(fp_meaning(instruction.op).source_format, random),
                   [&](Register reg, Value value) { core.set_whole(reg, value); });
    }
    pc += length_of(instruction.word);
  }
}

}  // namespace

void prepare_scratch(Core& core, Random& random) {
  if (!core.memory.map_repeating(page_size, page_floor(core.to_xlen(~std::uint64_t{0})), scratch_size)) {
    throw InputError("out of memory");
  }
  // Every 16 bits are from 0x3f80 to 0x3fff, which begins a positive normal number in each of the formats.
  std::vector<std::uint64_t> words(scratch_size / 8);
  for (std::uint64_t& word : words) word = 0x3f80'3f80'3f80'3f80 | (random.next() & 0x007f'007f'007f'007f);
  core.memory.write(scratch_start, words.data(), scratch_size);
  for (Register reg = 1; reg < first_fp_register; ++reg) core.registers[reg] = scratch_start + reg * pointer_spacing;
}

FpState seed_fp_registers(Core& core, AddressRange list, Random& random) {
  if (core.architecture.zfinx) seed_zfinx_operands(core, list, random);
  std::array<std::optional<FpFormat>, register_count> first_read;
  for (std::uint64_t pc = list.start; pc < list.end;) {
    const Instruction instruction = decode(fetch(core.memory, pc).value_or(0), core.architecture);
    for (const Register reg : {instruction.rs1, instruction.rs2, instruction.rs3}) {
      if (!first_read[reg]) first_read[reg] = fp_meaning(instruction.op).source_format;
    }
    pc += length_of(instruction.word);
  }
  FpState state;
  for (Register reg = first_fp_register; reg < register_count; ++reg) {
    const FpFormat format = first_read[reg].value_or(core.architecture.d ? FpFormat::f64 : FpFormat::f32);
    core.set_whole(reg, box(just_above_one(format, random), format, core.architecture.flen()));
    state.registers[reg - first_fp_register] = core.whole(reg);
  }
  return state;
}

}  // namespace fpusim::isa
