#include "isa/translate/translator.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include <algorithm>

#include "ieee754/host/cpu.hpp"
#include "isa/hart/handlers.hpp"
#include "isa/hart/spin.hpp"
#include "isa/markers.hpp"
#include "isa/zcmp.hpp"

namespace fpusim::isa {
namespace {

// A walk's notes then stay in a first-level cache, as a rule.
constexpr std::uint64_t longest_walk = 4096;
constexpr std::size_t most_words_for_step = 4;  // three operands, and a leg of its own

// An interpreted batch warms the block at which it starts by 1. A block that holds translated code up is more pressing.
constexpr int warming_by_exit = 4;

// All of MXCSR's but inexact. The test of each result for a NaN also raises that for a subnormal operand, if it is one.
constexpr unsigned unusual_flags = 0x1f;

#ifdef __x86_64__
constexpr bool is_x86 = true;
bool has_instructions() {
  return ieee754::host::has_avx2 && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
}
unsigned exchange_mxcsr(unsigned value) {
  const unsigned old = _mm_getcsr();
  _mm_setcsr(value);
  return old;
}
#else
constexpr bool is_x86 = false;
bool has_instructions() {
  return false;
}
unsigned exchange_mxcsr(unsigned /*value*/) {
  return 0;
}
#endif

constexpr unsigned mxcsr_for(unsigned frm) {
  constexpr std::array<unsigned, 4> roundings{0, 3, 1, 2};
  return ieee754::host::default_modes | roundings[frm % roundings.size()] << 13;
}

bool has_address(const Instruction& instruction) {
  using enum Kind;
  const Kind kind = instruction.kind;
  return kind == load || kind == store || kind == atomic || kind == fp_load || kind == fp_store ||
         row_of(instruction.op).action == Action::jump_register;
}

std::uint8_t operand_count_of(const Instruction& instruction) {
  const Row& row = row_of(instruction.op);
  return static_cast<std::uint8_t>(1 + (row.has('T') || row.has('t')) + row.has('R'));
}

}  // namespace

Leg first_steps(const Leg& block, std::size_t count, bool redirects) {
  const std::span steps = block.steps.first(count);
  const auto whole = std::ranges::count_if(steps, [](const LegStep& step) { return !is_unfinished(step.instruction); });
  return {block.id + 2 * count + redirects, steps, static_cast<std::uint16_t>(whole),
          static_cast<std::uint16_t>(steps.back().note + steps.back().has_address + steps.back().operand_count),
          redirects};
}

bool Translator::serves(const Architecture& architecture) {
  return has_instructions() && !architecture.q && !architecture.zfinx;
}

Translator::Translator(Core& core, Blocks& blocks, const Translation& options)
    : core_(core),
      blocks_(blocks),
      options_(options),
      words_(std::make_unique_for_overwrite<std::uint64_t[]>(longest_walk * most_words_for_step)) {}

void Translator::begin_legs_at(std::vector<std::uint64_t> addresses) {
  std::ranges::sort(addresses);
  if (addresses == leg_starts_) return;
  leg_starts_ = std::move(addresses);
  generation_ = 0;  // the last walk is still in use, so the next run() clears
}

// The host has no rounding of ties away from zero.
bool Translator::may_run_fp() const {
  return core_.fp_status == FpStatus::dirty && core_.frm < 4;
}

void Translator::clear() {
  generation_ = blocks_.generation();
  if (runtime_ == nullptr) return;
  translated_.clear();
  heat_ = {};
  has_fp_ = false;
  runtime_ = nullptr;
  cache_->clear();
}

Walk Translator::run(std::uint64_t most_instructions) {
  if (generation_ != blocks_.generation() || (cache_ && cache_->is_full())) clear();
  if (most_instructions < Leg::longest || (has_fp_ && !may_run_fp())) return {};
  CodePointer code = code_at_pc(1);
  if (code == nullptr) return {};

  const std::uint8_t frm = core_.frm;
  const auto budget = static_cast<std::int64_t>(std::min(most_instructions, longest_walk) - Leg::longest);
  runtime_->visit = words_.get();
  runtime_->steps_left = budget;
  runtime_->modes = mxcsr_for(frm);
  runtime_->ever_raised = 0;
  is_stopped_ = false;
  while (code != nullptr) {
    Exit* const exit = enter(code);
    if (exit != nullptr) core_.pc = exit->target;
    if (is_stopped_ || runtime_->steps_left < 0) break;
    code = code_at_pc(warming_by_exit);
    if (code != nullptr && exit != nullptr) exit->next = code;
  }

  Walk walk{{words_.get(), runtime_->visit},
            static_cast<std::uint64_t>(budget - runtime_->steps_left),
            frm,
            (runtime_->ever_raised & unusual_flags) == 0};
  if (core_.architecture.zcmp) {
    for (const Visit visit : walk) walk.instructions -= visit.leg().steps.size() - visit.leg().instructions;
  }
  return walk;
}

CodePointer Translator::code_at_pc(int warming) {
  const std::uint64_t pc = core_.pc;
  if (runtime_ != nullptr && runtime_->target(pc).pc == pc && cache_->works()) return runtime_->target(pc).code;
  CodePointer code = nullptr;
  if (const auto found = translated_.find(pc); found != translated_.end()) {
    code = found->second;
  } else {
    Heat& heat = heat_[pc / 2 % heat_.size()];
    heat = {pc, (heat.pc == pc ? heat.degrees : 0) + warming};
    if (heat.degrees < options_.heat) return nullptr;
    heat.degrees = 0;
    code = translate();
  }
  if (code == nullptr || !cache_->works()) return nullptr;
  runtime_->target(pc) = {pc, code};
  return code;
}

// The steps from Core::pc to the first jump, or to the first that the Hart must see. Where a block is cut short, a few
// more are looked at, so that it does not take the first steps of a spin.
std::vector<LegStep> Translator::gather_block() {
  constexpr std::size_t longest_spin = 8;
  std::vector<LegStep> steps;
  std::size_t cut = 2 * Leg::longest;  // none yet
  std::uint16_t words = 1;
  for (const Step* step = blocks_.at(core_.pc); step != nullptr && steps.size() < cut + longest_spin;) {
    if (step->handler == continue_in_next_block) {
      step = blocks_.at(step->pc);
      continue;
    }
    const Instruction& instruction = step->instruction;
    if (step->handler == leave_to_hart || (goes_to_fpu(instruction.kind) && !may_run_fp())) break;
    const bool may_end = !steps.empty() && !is_unfinished(steps.back().instruction);
    if (may_end && (steps.size() > Leg::longest - Parts::most || std::ranges::binary_search(leg_starts_, step->pc))) {
      cut = std::min(cut, steps.size());
    }
    // A region begins and ends between legs, so each marker is a leg of its own.
    if (may_end && (marker_of(instruction) != 0 || marker_of(steps.back().instruction) != 0)) break;
    LegStep& added = steps.emplace_back(LegStep{instruction, step->pc, words});
    added.has_address = options_.notes.addresses && has_address(instruction);
    if (options_.notes.operands[static_cast<int>(instruction.kind)])
      added.operand_count = operand_count_of(instruction);
    words = static_cast<std::uint16_t>(words + added.has_address + added.operand_count);
    if (const std::optional<std::size_t> spin = start_of_possible_spin(steps)) {
      steps.resize(*spin);
      break;
    }
    if (instruction.kind == Kind::jump) break;
    ++step;
  }
  steps.resize(std::min(cut, steps.size()));
  return steps;
}

CodePointer Translator::translate() {
  const std::vector<LegStep> steps = gather_block();
  if (steps.empty()) return nullptr;
  if (!cache_) cache_.emplace(options_.cache_bytes);
  if (!cache_->works() || cache_->is_full()) return nullptr;
  if constexpr (is_x86) {
    if (runtime_ == nullptr) {
      runtime_ = cache_->make<Runtime>(1).data();
      for (unsigned flags = 0; std::uint8_t & entry : runtime_->fflags_by_mxcsr) entry = fflags_of(flags++);
      runtime_->owner = this;
      runtime_->interpret = [](void* owner, const Detour& detour) {
        return static_cast<Translator*>(owner)->interpret(detour);
      };
      emit_routines(*cache_, *runtime_, core_);
    }
    const std::span kept = cache_->make<LegStep>(steps.size());
    std::ranges::copy(steps, kept.begin());
    Leg& block = cache_->make<Leg>(1).front();
    block = {++block_count_ * 4 * Leg::longest, kept};  // the ids that follow are for first_steps()
    has_fp_ =
        has_fp_ || std::ranges::any_of(steps, [](const LegStep& step) { return goes_to_fpu(step.instruction.kind); });
    return translated_[core_.pc] = emit_block(*cache_, *runtime_, core_, block);
  }
  return nullptr;
}

void Translator::collect_flags(unsigned next_mxcsr) {
  const unsigned mxcsr = exchange_mxcsr(next_mxcsr);
  core_.fflags |= fflags_of(mxcsr);
  runtime_->ever_raised |= mxcsr;
}

Exit* Translator::enter(CodePointer code) {
  const unsigned callers = exchange_mxcsr(runtime_->modes);
  Exit* const exit = runtime_->enter(&core_, code);
  collect_flags(callers);
  return exit;
}

bool Translator::interpret(const Detour& detour) {
  const LegStep& step = detour.block->steps[detour.index];
  const Step own{step.instruction, step.pc, detour.handler};
  const std::array<Step, 2> alone{own, Step{{}, core_.to_xlen(pc_after(&own)), leave_to_hart}};
  const std::uint8_t frm = core_.frm;
  // A handler may raise the host's flags as it likes, and needs the host's default modes.
  const bool uses_host_fpu = step.instruction.kind >= Kind::fp_add;
  if (uses_host_fpu) collect_flags(ieee754::host::default_modes);
  if (uses_host_fpu && step.instruction.kind != Kind::fp_csr) runtime_->ever_raised |= unusual_flags;
  Record record;
  detour.handler(core_, alone.data(), &record);
  if (uses_host_fpu) exchange_mxcsr(runtime_->modes);

  if (core_.trap) {
    stop_after(*detour.block, detour.index);
    return false;
  }
  if (step.has_address) runtime_->visit[step.note] = record.address;
  if ((core_.frm == frm && core_.memory.watched_bytes == 0) || is_unfinished(step.instruction)) return true;
  stop_after(*detour.block, detour.index + 1);
  return false;
}

// The handler has set Core::pc.
void Translator::stop_after(const Leg& block, std::size_t steps) {
  is_stopped_ = true;
  if (steps == 0) return;
  cut_short_ = first_steps(block, steps, false);
  *runtime_->visit = reinterpret_cast<std::uintptr_t>(&cut_short_);
  runtime_->visit += cut_short_.words;
  runtime_->steps_left -= static_cast<std::int64_t>(steps);
}

}  // namespace fpusim::isa
