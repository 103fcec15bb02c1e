#include "isa/system/lists/bare_list.hpp"

#include <fmt/core.h>

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "isa/boxing.hpp"
#include "isa/zfinx.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

// The scratch memory repeats, so that a pointer may advance for any number of iterations.
constexpr std::uint64_t scratch_size = 1 << 20;
constexpr std::uint64_t scratch_start = 0x1000'0000;
// No power of two, which would put every pointer in the same set of a cache.
constexpr std::uint64_t pointer_spacing = scratch_size / 32 - 15 * 64;

constexpr std::string_view advice = "--as-written times a list in its written order, and follows no branch";

// With only the lower half of the fraction random, a long chain of products or quotients stays normal.
Value just_above_one(FpFormat format, Random& random) {
  const int fraction_width = info(format).precision - 1;
  return low_ones(info(format).exponent_width - 1) << fraction_width | random.bits((fraction_width + 1) / 2) | 1;
}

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

std::vector<Instruction> instructions_in(Core& core, const std::vector<AddressRange>& lists) {
  std::vector<Instruction> instructions;
  for (const AddressRange& list : lists) {
    for (std::uint64_t pc = list.start; pc < list.end; pc += length_of(instructions.back().word)) {
      instructions.push_back(decode(fetch(core.memory, pc).value_or(0), core.architecture));
    }
  }
  return instructions;
}

// A register that the list first reads as an FP operand starts as a number, and no longer as a pointer.
void seed_zfinx_operands(Core& core, const std::vector<Instruction>& list, Random& random) {
  std::array<bool, register_count> is_read{};
  for (const Instruction& instruction : list) {
    const UpperHalves halves = upper_halves_of(instruction, core.architecture);
    const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (std::exchange(is_read[sources[i]], true) || !takes_fp(instruction)) continue;
      write_result(sources[i], {halves.sources[i]}, just_above_one(fp_meaning(instruction.op).source_format, random),
                   [&](Register reg, Value value) { core.set_whole(reg, value); });
    }
  }
}

}  // namespace

FpState seed_fp_registers(Core& core, const std::vector<AddressRange>& lists, Random& random) {
  const std::vector<Instruction> list = instructions_in(core, lists);
  if (core.architecture.zfinx) seed_zfinx_operands(core, list, random);
  std::array<std::optional<FpFormat>, register_count> first_read;
  for (const Instruction& instruction : list) {
    for (const Register reg : {instruction.rs1, instruction.rs2, instruction.rs3}) {
      if (!first_read[reg]) first_read[reg] = fp_meaning(instruction.op).source_format;
    }
  }
  FpState state;
  for (Register reg = first_fp_register; reg < register_count; ++reg) {
    const FpFormat format = first_read[reg].value_or(core.architecture.d ? FpFormat::f64 : FpFormat::f32);
    core.set_whole(reg, box(just_above_one(format, random), format, core.architecture.flen()));
    state.registers[reg - first_fp_register] = core.whole(reg);
  }
  return state;
}

BareList::BareList(Hart& hart, const ProgramOptions& options)
    : hart_(hart),
      repetition_{{}, options.iterations, options.as_written, options.is_stopped_by_caller},
      random_(options.seed) {
  if (options.iterations == 0) throw InputError("the number of iterations must be at least 1");
  prepare_scratch(hart.core(), random_);
  if (options.as_written) hart.core().spare_address = scratch_start;
}

void BareList::start(const std::vector<AddressRange>& lists) {
  seeded_state_ = seed_fp_registers(hart_.core(), lists, random_);
  repetition_.lists = lists;
  hart_.repeat(repetition_);
  hart_.enter_user_mode();
}

Batch BareList::next(std::uint64_t cycle, Environment& environment) {
  if (watch_.has_run_away() && !repetition_.loops_for_ever) {
    outcome_ = {
        Outcome::State::trapped, 0,
        fmt::format("the list has not reached its end in {}: only its random starting values bound its loop; {}",
                    counted(RunawayWatch::longest_pass, "instruction"), advice)};
    return {};
  }
  Batch batch = hart_.next(cycle, environment);
  if (!std::exchange(has_begun_, true)) batch.state = &seeded_state_;
  watch_.observe(batch.records, hart_.core().iterations_left);
  if (!batch.records.empty()) last_trap_is_illegal_ = batch.records.back().cause == TrapCause::illegal_instruction;
  outcome_ = hart_.outcome();
  // An instruction that the design lacks would trap in any order.
  if (outcome_.state == Outcome::State::trapped && !repetition_.as_written && !last_trap_is_illegal_) {
    outcome_.message += fmt::format("; {}", advice);
  }
  return batch;
}

std::vector<std::string> BareList::warnings() const {
  std::vector<std::string> all;
  if (repetition_.lists.size() > 1) {
    all.push_back(
        fmt::format("the {} marked regions ran in turn, and are counted together; --hot-spots tells them apart",
                    repetition_.lists.size()));
  }
  if (outcome_.state == Outcome::State::running && watch_.may_be_running_away()) {
    all.push_back(fmt::format("the list was stopped in a loop that only its random starting values bound; {}", advice));
  }
  return all;
}

}  // namespace fpusim::isa
