#include "pipeline/systemc/fpu.hpp"

#include "isa/csr.hpp"

namespace fpusim::pipeline {
namespace {

// The register's bit in a set of FP registers; none for an x register.
std::uint32_t fp_bit(isa::Register reg) {
  return static_cast<std::uint32_t>(std::uint64_t{1} << reg >> isa::first_fp_register);
}

}  // namespace

Fpu::Fpu(const sc_core::sc_module_name& name, const Design& design)
    : sc_module(name),
      pins(design),
      design_(design),
      flen_(design.architecture.flen()),
      rules_(design),
      datapath_(design),
      scoreboard_(design),
      with_first_lane_(design) {
  decoded_.fill({.kind = isa::Kind::fp_illegal});

  SC_METHOD(clock_edge);
  sensitive << clock.pos();
  dont_initialize();

  SC_METHOD(settle);
  sensitive << state_changed_ << pins.load << pins.result_ready;
  // NOLINTNEXTLINE(modernize-loop-convert): in C++20, comparing the iterators of an sc_vector is ambiguous.
  for (std::size_t lane = 0; lane < pins.issue.size(); ++lane) sensitive << pins.issue[lane];
}

// The logic between the registers and the pins.
void Fpu::settle() {
  const WritePorts& results = datapath_.results();
  frozen_ = (results[0].valid || store_.valid) && !pins.result_ready.read();
  for (int port = 0; port < design_.fpu.write_ports; ++port) drive(pins.result[port], results[port]);
  drive(pins.store, store_);
  drive(pins.fcsr, fcsr_);

  const LoadData& load = pins.load.read();
  const std::uint32_t loading = load.valid ? loading_ & ~(1U << load.rd) : loading_;
  Bookings hazards{&scoreboard_, design_.fpu.bypass ? loading : loading_, loading};
  bool blocked = frozen_;
  stall_ = Hazard::none;
  for (int lane = 0; lane < design_.host.issue_width; ++lane) {
    const IssueRequest& request = pins.issue[lane].read();
    Plan& plan = plans_[lane];
    Hazard stall = Hazard::none;
    IssueReply reply = request.valid ? consider(request, lane, hazards, stall) : IssueReply{};
    if (blocked) reply = {};
    if (lane == 0) stall_ = stall;
    drive(pins.reply[lane], reply);

    plan.accepted = reply.ready && !reply.illegal;
    // A younger lane must see what a CSR access does to frm, and must not run if this one traps.
    blocked = blocked || (request.valid && (!plan.accepted || plan.instruction.kind == isa::Kind::fp_csr));
    if (!plan.accepted || lane + 1 == design_.host.issue_width) continue;
    if (plan.rule.unit != Unit::none) {
      with_first_lane_ = scoreboard_;
      with_first_lane_.book(plan.instruction.rd, plan.rule, datapath_.now());
      hazards.scoreboard = &with_first_lane_;
    } else {
      hazards.unreadable |= fp_bit(plan.instruction.rd);
      hazards.loading |= fp_bit(plan.instruction.rd);
    }
  }
  drive(pins.stall, static_cast<std::uint8_t>(stall_));
}

IssueReply Fpu::consider(const IssueRequest& request, int lane, const Bookings& hazards, Hazard& stall) {
  Plan& plan = plans_[lane];
  plan.instruction = decode(request.instruction);
  plan.rounding = rounding_of(plan.instruction, fcsr_ >> isa::frm_shift);
  if (plan.instruction.kind == isa::Kind::fp_illegal || plan.rounding >= isa::rounding_mode_count) {
    return {.ready = true, .illegal = true};
  }
  stall = find_hazard(request, lane, hazards);
  if (stall != Hazard::none) return {};
  return {.ready = true, .latency = plan.rule.unit == Unit::none ? std::uint8_t{0} : plan.rule.latency};
}

// Fills in the lane's plan as far as the first hazard.
Hazard Fpu::find_hazard(const IssueRequest& request, int lane, const Bookings& hazards) {
  Plan& plan = plans_[lane];
  const isa::Instruction& instruction = plan.instruction;
  const Scoreboard& scoreboard = *hazards.scoreboard;
  const std::uint64_t now = datapath_.now();
  const std::uint32_t sources = fp_bit(instruction.rs1) | fp_bit(instruction.rs2) | fp_bit(instruction.rs3);
  if ((sources & hazards.unreadable) != 0) return Hazard::load_use;
  if (scoreboard.operands_ready(instruction) > now) return Hazard::fp_dependency;

  plan.operands = {read(instruction.rs1, request.rs1), read(instruction.rs2, request.rs2), read(instruction.rs3, 0)};
  plan.addend_wait = static_cast<std::uint8_t>(std::max(scoreboard.readable(instruction.rs3), now) - now);
  plan.exits_early = false;
  plan.rule = rules_[instruction];
  if (plan.rule.depends_on_operands && !request.fixed_time) {
    const OperandEffect effect = rules_.effect(instruction, plan.operands);
    if (effect.held && (lane > 0 || held_ != design_.fpu.subnormal_penalty)) return Hazard::subnormal;
    plan.exits_early = effect.exits_early;
    if (effect.exits_early) plan.rule = rules_.early_exit();
  }

  const Unit unit = plan.rule.unit;
  const bool overtakes = scoreboard.write_in_order(instruction.rd, unit == Unit::none ? 1 : plan.rule.latency) > now;
  if (overtakes || (fp_bit(instruction.rd) & hazards.loading) != 0) return Hazard::write_order;
  if (unit == Unit::none) return Hazard::none;

  if (instruction.kind == isa::Kind::fp_csr) {
    if (lane > 0 || (accesses_flags(instruction) && scoreboard.flags_settled() > now)) return Hazard::fcsr;
    const isa::FcsrAccess access = isa::access_fcsr(instruction.word, request.rs1, fcsr_);
    plan.operands = {access.read, 0, 0};
    plan.fcsr = access.fcsr;
  }
  if (scoreboard.unit_free(unit) > now) return unit == Unit::div ? Hazard::divider_busy : Hazard::unit_busy;
  return scoreboard.has_port(now + plan.rule.latency) ? Hazard::none : Hazard::write_port;
}

const isa::Instruction& Fpu::decode(std::uint32_t word) {
  isa::Instruction& entry = decoded_[word * 0x9e3779b1U >> 23];
  if (entry.word != word) {
    entry = isa::decode(word, design_.architecture);
    if (isa::length_of(word) != 4 || !isa::goes_to_fpu(entry.kind)) {
      entry = {.word = word, .kind = isa::Kind::fp_illegal};
    }
    // A load's or a store's address is the host's business.
    if (entry.kind == isa::Kind::fp_load || entry.kind == isa::Kind::fp_store) entry.rs1 = 0;
  }
  return entry;
}

isa::Value Fpu::read(isa::Register source, std::uint64_t integer) const {
  if (!isa::is_fp(source)) return source == 0 ? 0 : integer;
  const int number = source - isa::first_fp_register;
  if (design_.fpu.bypass) {
    for (const WriteBack& result : datapath_.results()) {
      if (!result.valid) break;
      if (result.rd == source) return result.value;
    }
    if (const LoadData& load = pins.load.read(); load.valid && load.rd == number) return loaded_value();
  }
  return registers_[number];
}

isa::Value Fpu::loaded_value() const {
  const LoadData& load = pins.load.read();
  return isa::box(load.value, static_cast<isa::FpFormat>(load.format), flen_);
}

void Fpu::clock_edge() {
  if (!pins.reset_n.read()) return reset();
  state_changed_.notify(sc_core::SC_ZERO_TIME);

  if (const LoadData& load = pins.load.read(); load.valid) {
    registers_[load.rd] = loaded_value();
    loading_ &= ~(1U << load.rd);
  }
  if (frozen_) return;
  if (!late_addends_.empty()) forward_addends();
  store_.valid = false;
  held_ = pins.reply[0].read().ready ? 0 : held_ + (stall_ == Hazard::subnormal);
  for (int lane = 0; lane < design_.host.issue_width; ++lane) {
    if (plans_[lane].accepted) carry_out(plans_[lane], lane);
  }
  for (const WriteBack& result : datapath_.results()) {
    if (!result.valid) break;
    if (isa::is_fp(result.rd)) registers_[result.rd - isa::first_fp_register] = result.value;
    fcsr_ |= result.flags;
  }
  datapath_.advance();
}

void Fpu::forward_addends() {
  std::erase_if(late_addends_, [&](const LateAddend& addend) {
    if (addend.written != datapath_.now()) return false;
    const isa::Value value = read(addend.source, 0);
    addend.slice->forward_addend(addend.issued, value, is_boxed(value, addend.slice->place().format, flen_));
    return true;
  });
}

void Fpu::reset() {
  late_addends_.clear();
  datapath_.reset();
  scoreboard_ = Scoreboard{design_};
  fcsr_ = 0;
  loading_ = 0;
  held_ = 0;
  store_ = {};
  state_changed_.notify(sc_core::SC_ZERO_TIME);
}

void Fpu::carry_out(const Plan& plan, int lane) {
  const isa::Instruction& instruction = plan.instruction;
  if (instruction.kind == isa::Kind::fp_load) {
    loading_ |= fp_bit(instruction.rd);
    return;
  }
  if (instruction.kind == isa::Kind::fp_store) {
    store_ = {true, isa::low_bits(plan.operands[1], isa::info(instruction.format).width())};
    return;
  }
  const std::uint64_t now = datapath_.now();
  Request request = make_request(instruction, plan.operands, plan.rounding, flen_);
  if (instruction.kind == isa::Kind::fp_csr) {
    // The old value reaches rd as a move would.
    request.operation = isa::FpOperation::move_to_integer;
    fcsr_ = plan.fcsr;
  }
  request.port = static_cast<std::uint8_t>(scoreboard_.ports_booked(now + plan.rule.latency));
  request.variant |= plan.exits_early;
  Slice& slice = datapath_.slice(plan.rule.unit, scoreboard_.free_instance(plan.rule.unit, now), request);
  if (plan.addend_wait > 0) {
    request.await_addend(instruction.rs3, plan.addend_wait);
    late_addends_.push_back({now, now + plan.addend_wait, instruction.rs3, &slice});
  }
  slice.start(request, {now, lane});
  scoreboard_.book(instruction.rd, plan.rule, now);
}

}  // namespace fpusim::pipeline
