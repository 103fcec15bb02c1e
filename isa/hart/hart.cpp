#include "isa/hart/hart.hpp"

#include <utility>

#include "ieee754/host/cpu.hpp"
#include "isa/csr.hpp"
#include "isa/fp_execute.hpp"
#include "isa/hart/handlers.hpp"
#include "isa/hart/spin.hpp"
#include "isa/hart/trap_message.hpp"
#include "isa/row.hpp"

namespace fpusim::isa {
namespace {

bool changes_fp_state(const Record& record) {
  const Instruction& instruction = record.instruction;
  return is_fp(instruction.rd) || record.flags != 0 ||
         (instruction.kind == Kind::fp_csr && writes_csr(instruction.word));
}

bool reads_time(const Instruction& instruction) {
  return row_of(instruction.op).action == Action::csr &&
         (instruction.immediate == csr::time || instruction.immediate == csr::time + (csr::cycleh - csr::cycle));
}

}  // namespace

Hart::Hart(const Architecture& architecture, const Symbols& symbols) : symbols_(symbols) {
  core_.architecture = architecture;
  core_.blank.privilege = Privilege::machine;
  if (architecture.zfinx) core_.fp_status = FpStatus::dirty;
}

void Hart::translate(const Translation& translation) {
  if (Translator::serves(core_.architecture) && repetition_.lists.empty())
    translator_.emplace(core_, blocks_, translation);
}

void Hart::begin_legs_at(const std::vector<std::uint64_t>& addresses) {
  if (translator_) translator_->begin_legs_at(addresses);
}

void Hart::enter_user_mode() {
  control_.write(csr::mcounteren, ~std::uint64_t{0});
  control_.write(csr::menvcfg, ~std::uint64_t{0});
  core_.fp_status = FpStatus::dirty;
  core_.blank.privilege = Privilege::user;
}

void Hart::repeat(Repetition repetition) {
  repetition_ = std::move(repetition);
  begin_next_list();
}

bool Hart::begin_next_list() {
  if (next_list_ == repetition_.lists.size()) return false;
  const AddressRange list = repetition_.lists[next_list_++];
  blocks_.repeat(list, repetition_.as_written);
  core_.iterations_left = repetition_.loops_for_ever && blocks_.list_is_loop() ? UINT64_MAX : repetition_.iterations;
  core_.pc = list.start;
  return true;
}

void Hart::change_context() {
  context_changed_ = true;
  core_.unlinked = nullptr;
  core_.reservation.reset();
}

const FpState* Hart::fp_state() {
  for (Register reg = first_fp_register; reg < register_count; ++reg) {
    fp_state_.registers[reg - first_fp_register] = core_.whole(reg);
  }
  fp_state_.fcsr = core_.fcsr();
  return &fp_state_;
}

Batch Hart::next(std::uint64_t cycle, Environment& environment) {
  const auto is_running = [this] { return ending_.state == Outcome::State::running; };
  if (std::exchange(cycle_is_known_, false)) clocks_.cycle = cycle;
  if (is_running()) {
    ending_ = environment.before_batch();
  } else if (core_.memory.watched_bytes != 0) {
    // The program asked to exit with a store to half of tohost, and trapped before it stored the other half.
    core_.memory.watched_bytes = whole_word;
    if (Outcome asked = environment.before_batch(); asked.state == Outcome::State::exited) ending_ = std::move(asked);
  }

  if (core_.architecture.q) {
    for (Record& record : records_) record.operands[0] = record.operands[1] = record.operands[2] = record.result = 0;
  }

  // Without AVX-512's embedded rounding, the FP handlers need the host's default FP modes.
  std::optional<ieee754::host::DefaultModes> host_modes;
  if (!ieee754::host::has_avx512) host_modes.emplace();

  Batch batch;
  if (std::exchange(context_changed_, false) && is_running()) batch.state = fp_state();
  Record* const first = records_.data();
  Record* record = first;
  bool may_walk = translator_.has_value();
  while (is_running()) {
    if (core_.trap) [[unlikely]] {
      if (!batch.walk.empty()) break;
      take_trap(*core_.trap, record++, environment);
      core_.trap.reset();
      may_interrupt_ = true;
      continue;
    }
    if (clocks_.retired >= alarm_ && may_interrupt_) [[unlikely]] {
      alarm_ = no_alarm;
      ending_ = environment.interrupt();
      continue;
    }
    const Step* step = blocks_.current();
    // A batch does not end at the end of a list, where it could not yet tell what follows.
    const bool may_end = record != first && (context_changed_ || step == nullptr || step->handler != repeat_list);
    if (!batch.walk.empty() || (may_end && (context_changed_ || step == nullptr || is_full(record, environment) ||
                                            must_start_batch(*step, environment)))) {
      batch.cycle_read_follows = cycle_is_known_ = asks_for_cycle(step, environment);
      break;
    }
    if (record == first && std::exchange(may_walk, false) && !context_changed_) {
      batch.walk = run_translated();
      if (!batch.walk.empty() || core_.trap) continue;
    }
    record = interpret(step, record, environment);
  }
  if (!batch.walk.empty()) return batch;
  if (is_running() && !environment.is_kernel()) {
    record = drop_spin(first, record);
    if (record == first) return next(cycle, environment);
  }
  if (record == first) outcome_ = ending_;
  batch.records = {first, record};
  return batch;
}

// A spin shows only in a batch that ends with its jump, and a block may end in the middle of one.
bool Hart::is_full(const Record* end, const Environment& environment) const {
  const std::size_t filled = end - records_.data();
  return filled >= batch_size && (end[-1].redirects || filled >= batch_size + longest_run || environment.is_kernel());
}

// A walk ends before the alarm. Once the program has begun to write tohost, records must show whether it spins.
Walk Hart::run_translated() {
  if (core_.memory.watched_bytes != 0 || alarm_ <= clocks_.retired) return {};
  const Walk walk = translator_->run(std::min(walk_limit_, alarm_ - clocks_.retired - 1));
  clocks_.retired += walk.instructions;
  return walk;
}

Record* Hart::interpret(const Step* step, Record* record, Environment& environment) {
  const std::uint64_t until_alarm = alarm_ - std::min(alarm_, clocks_.retired);
  const std::size_t filled = record - records_.data();
  core_.limit = records_.data() + std::min(filled + std::min<std::uint64_t>(until_alarm, batch_size), batch_size);
  const bool is_own = step != nullptr && step->handler == leave_to_hart;
  Record* const end = execute(step, record, environment);
  clocks_.retired += core_.architecture.zcmp ? count_instructions({record, end}) : end - record;
  may_interrupt_ = end != record && (is_own || end[-1].redirects);
  return end;
}

// Whether the batch that starts with this step needs the cycle count. Clocks that follow the cycles need it whenever
// the environment acts. A change of context then makes every engine finish the earlier instructions first.
bool Hart::asks_for_cycle(const Step* step, const Environment& environment) {
  if (step != nullptr && step->instruction.kind == Kind::read_cycle && read_csr_for(step->instruction)) return true;
  if (clocks_.frequency == 0) return false;
  if (step != nullptr && must_start_batch(*step, environment)) context_changed_ = true;
  return context_changed_;
}

// With no interrupts, nothing gets a program out of a spin. It has either ended, or stored all that it will of tohost.
Record* Hart::drop_spin(Record* first, Record* end) {
  const bool has_asked = core_.memory.watched_bytes != 0;
  const std::optional<std::size_t> start = start_of_spin({first, end}, has_asked);
  if (!start) return end;
  clocks_.retired -= end - (first + *start);
  if (has_asked) {
    core_.memory.watched_bytes = whole_word;
  } else {
    ending_ = {Outcome::State::trapped, 0,
               "the program never exits, but spins for ever" + describe_place(core_.pc, symbols_)};
  }
  return first + *start;
}

bool Hart::calls_debugger(const Step& step) {
  return debugger_ != nullptr && step.instruction.word == semihosting_call[1] &&
         is_semihosting_call(core_.memory, step.pc);
}

bool Hart::must_start_batch(const Step& step, const Environment& environment) {
  if (core_.memory.watched_bytes == whole_word) return true;
  if (step.handler != leave_to_hart) return false;
  if (calls_debugger(step)) return true;
  return step.instruction.kind == Kind::read_cycle || (clocks_.frequency != 0 && reads_time(step.instruction)) ||
         (row_of(step.instruction.op).action == Action::call && environment.is_kernel());
}

Record* Hart::execute(const Step* step, Record* record, Environment& environment) {
  if (step == nullptr) {
    const bool starts_well = core_.memory.allows(core_.pc, 2, executable);
    core_.trap = {TrapCause::fetch_access, starts_well ? core_.pc + 2 : core_.pc, {}};
    return record;
  }
  if (step->handler == repeat_list && core_.iterations_left == 1) {
    if (!begin_next_list()) ending_.state = Outcome::State::exited;
    return record;
  }
  if (step->handler == leave_to_hart) return execute_system(step, record, environment);
  if (goes_to_fpu(step->instruction.kind) && core_.fp_status != FpStatus::dirty) return execute_first_fp(step, record);
  return step->handler(core_, step, record);
}

// FP handlers run only while mstatus.FS is dirty. Until then, each FP instruction runs alone, to see whether it makes
// FS dirty.
Record* Hart::execute_first_fp(const Step* step, Record* record) {
  const FpStatus before = core_.fp_status;
  if (before == FpStatus::off) return refuse(core_, step, record);
  const std::array<Step, 2> alone{*step, Step{{}, pc_after(step), leave_to_hart}};
  core_.fp_status = FpStatus::dirty;
  Record* const end = step->handler(core_, alone.data(), record);
  if (end != record && changes_fp_state(*record)) {
    record->csr = csr::mstatus;
    record->side_value = control_.read(csr::mstatus).value_or(0);
  } else {
    core_.fp_status = before;
  }
  return end;
}

Record* Hart::execute_system(const Step* step, Record* record, Environment& environment) {
  const bool in_machine_mode = core_.privilege() == Privilege::machine;
  const std::uint64_t next_pc = pc_after(step);
  begin_record(core_, step, record);
  switch (row_of(step->instruction.op).action) {
    case Action::csr: return execute_csr(step, record);
    case Action::breakpoint:
      if (!calls_debugger(*step)) return raise(core_, step, record, TrapCause::breakpoint, step->pc);
      core_.pc = next_pc;
      return answer(debugger_->serve(), step, record);
    case Action::fence_instructions: blocks_.clear(); return stop_at(core_, next_pc, record + 1);
    case Action::call:
      if (!environment.is_kernel()) {
        return raise(core_, step, record, in_machine_mode ? TrapCause::machine_call : TrapCause::user_call, 0);
      }
      core_.pc = next_pc;
      return answer(environment.system_call(), step, record);
    case Action::trap_return:
      if (!in_machine_mode) break;
      control_.return_from_trap();
      fault_repeats_ = 0;
      record->redirects = true;
      record->csr = csr::mstatus;
      record->side_value = control_.read(csr::mstatus).value_or(0);
      return record + 1;
    default: break;
  }
  return refuse(core_, step, record);
}

Record* Hart::answer(Outcome outcome, const Step* step, Record* record) {
  ending_ = std::move(outcome);
  if (ending_.state == Outcome::State::trapped) ending_.message += describe_place(step->pc, symbols_);
  // Whoever rebuilds the registers from the records must learn of the answer.
  record->instruction.rd = abi::a0;
  record->result = core_.registers[abi::a0];
  return record + 1;
}

std::optional<std::uint64_t> Hart::read_csr_for(const Instruction& instruction) const {
  if (!control_.permits(instruction.immediate, writes_csr(instruction.word))) return std::nullopt;
  return control_.read(instruction.immediate);
}

Record* Hart::execute_csr(const Step* step, Record* record) {
  const Instruction& instruction = step->instruction;
  const int number = instruction.immediate;
  const std::optional<std::uint64_t> old = read_csr_for(instruction);
  if (!old) return refuse(core_, step, record);
  clocks_.time_was_read |= reads_time(instruction);
  if (writes_csr(instruction.word)) {
    record->csr = static_cast<std::uint16_t>(number);
    record->side_value =
        control_.write(number, csr_value_written(instruction.word, *old, core_.registers[instruction.rs1]));
  }
  core_.set(instruction.rd, *old);
  record->result = *old;
  return stop_at(core_, pc_after(step), record + 1);
}

// As a handler does whose own stack is unmapped. One that counts its tries in memory gets many.
bool Hart::faults_for_ever(const Trap& trap) {
  constexpr int most_repeats = 10'000;
  const bool is_repeat = core_.pc == fault_pc_ && core_.registers == fault_registers_;
  const bool is_fault = trap.cause == TrapCause::load_access || trap.cause == TrapCause::store_access ||
                        trap.cause == TrapCause::illegal_instruction;
  fault_repeats_ = is_fault && is_repeat ? fault_repeats_ + 1 : 0;
  fault_pc_ = core_.pc;
  fault_registers_ = core_.registers;
  return fault_repeats_ >= most_repeats;
}

void Hart::take_trap(const Trap& trap, Record* record, Environment& environment) {
  const bool refused_by_fpu = trap.cause == TrapCause::illegal_instruction && goes_to_fpu(trap.instruction.kind) &&
                              core_.fp_status != FpStatus::off;
  *record = {.instruction = trap.instruction, .pc = core_.pc, .privilege = core_.privilege()};
  mark_trapped(*record, trap.cause, trap.value, refused_by_fpu);

  if (environment.catches(trap)) return;

  std::string_view why_fatal;
  const std::uint64_t vector = control_.trap_vector();
  if (!environment.is_kernel()) {
    if (!core_.memory.allows(vector, 2, executable)) {
      why_fatal = "; mtvec points to no trap handler";
    } else if (vector == core_.pc && core_.privilege() == Privilege::machine) {
      why_fatal = "; it is the trap handler's first instruction, and would trap for ever";
    } else if (faults_for_ever(trap)) {
      why_fatal = "; the trap handler comes back to this fault, and would for ever";
    } else {
      const bool is_call = trap.cause == TrapCause::user_call || trap.cause == TrapCause::machine_call;
      if (debugger_ != nullptr && !is_call) last_fault_ = describe_trap(trap, core_, symbols_);
      control_.enter_trap(trap);
      return;
    }
  }
  ending_ = {Outcome::State::trapped, 0, describe_trap(trap, core_, symbols_).append(why_fatal)};
}

}  // namespace fpusim::isa
