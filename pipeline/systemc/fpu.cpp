#include "pipeline/systemc/fpu.hpp"

#include "isa/csr.hpp"
#include "isa/zfinx.hpp"

namespace fpusim::pipeline {
namespace {

// The register's bit in a set of FP registers; none for an x register.
std::uint32_t fp_bit(isa::Register reg) {
  return static_cast<std::uint32_t>(std::uint64_t{1} << reg >> isa::first_fp_register);
}

}  // namespace

Fpu::Fpu(const sc_core::sc_module_name& name, const Design& design, const Replacements& replacements)
    : sc_module(name),
      pins(design),
      design_(design),
      flen_(design.architecture.flen()),
      cluster_(design, replacements),
      bookings_(design),
      with_first_slot_(design) {
  decoded_.fill({.kind = isa::Kind::fp_illegal});

  SC_METHOD(clock_edge);
  sensitive << clock.pos();
  dont_initialize();

  SC_METHOD(settle);
  sensitive << datapath().settled() << pins.load << pins.result_ready;
  // NOLINTNEXTLINE(modernize-loop-convert): in C++20, comparing the iterators of an sc_vector is ambiguous.
  for (std::size_t slot = 0; slot < pins.issue.size(); ++slot) sensitive << pins.issue[slot];
}

// The logic between the registers and the pins.
void Fpu::settle() {
  const WritePorts& results = datapath().results();
  frozen_ = !pins.result_ready.read() && (datapath().has_result() || store_.valid);
  for (int port = 0; port < design_.fpu.write_ports; ++port) drive(pins.result[port], results[port]);
  drive(pins.store, store_);
  drive(pins.fcsr, fcsr_);

  const LoadData& load = pins.load.read();
  const std::uint32_t loading = load.valid ? loading_ & ~(1U << load.rd) : loading_;
  View view{&bookings_, design_.fpu.bypass ? loading : loading_, loading};
  bool blocked = frozen_;
  cluster_.begin_cycle();
  for (int slot = 0; slot < design_.slots(); ++slot) {
    const IssueRequest& request = pins.issue[slot].read();
    Plan& plan = plans_[slot];
    Hazard stall = Hazard::none;
    IssueReply reply = request.valid ? consider(request, slot, view, stall) : IssueReply{};
    if (blocked) reply = {};
    if (slot == 0) drive(pins.stall, static_cast<std::uint8_t>(stall));
    drive(pins.reply[slot], reply);

    plan.accepted = reply.ready && !reply.illegal;
    // A younger slot must see what a CSR access does to frm, and must not run if this one traps.
    blocked = blocked || (request.valid && (!plan.accepted || plan.instruction.kind == isa::Kind::fp_csr));
    if (!plan.accepted || slot + 1 == design_.slots()) continue;
    if (plan.uses_unit()) {
      cluster_.reserve(plan.verdict);
      with_first_slot_ = bookings_;
      with_first_slot_.book(plan.instruction.rd, plan.verdict.rule, datapath().now());
      view.bookings = &with_first_slot_;
    } else {
      view.unreadable |= fp_bit(plan.instruction.rd);
      view.loading |= fp_bit(plan.instruction.rd);
    }
  }
}

IssueReply Fpu::consider(const IssueRequest& request, int slot, const View& view, Hazard& stall) {
  Plan& plan = plans_[slot];
  plan.instruction = decode(request.instruction);
  const std::uint8_t rounding = rounding_of(plan.instruction, fcsr_ >> isa::frm_shift);
  if (plan.instruction.kind == isa::Kind::fp_illegal || rounding >= isa::rounding_mode_count) {
    return {.ready = true, .illegal = true};
  }
  stall = find_hazard(request, slot, view, rounding);
  if (stall != Hazard::none) return {};
  return {.ready = true, .latency = plan.verdict.latency};
}

// Fills in the slot's plan as far as the first hazard.
Hazard Fpu::find_hazard(const IssueRequest& request, int slot, const View& view, std::uint8_t rounding) {
  Plan& plan = plans_[slot];
  const isa::Instruction& instruction = plan.instruction;
  const RegisterBookings& bookings = *view.bookings;
  const std::uint64_t now = datapath().now();
  const std::uint32_t sources = fp_bit(instruction.rs1) | fp_bit(instruction.rs2) | fp_bit(instruction.rs3);
  if ((sources & view.unreadable) != 0) return Hazard::load_use;
  if (bookings.operands_ready(instruction) > now) return Hazard::fp_dependency;

  ClusterCore::Work& work = plan.work;
  if (plan.uses_unit()) work.computation = computation_of(instruction, rounding);
  work.computation.operands = {read(instruction.rs1, request.rs1), read(instruction.rs2, request.rs2),
                               read(instruction.rs3, 0)};
  if (instruction.kind == isa::Kind::fp_csr) {
    const isa::FcsrAccess access = isa::access_fcsr(instruction.word, request.rs1, fcsr_);
    work.computation.operands = {access.read, 0, 0};
    plan.fcsr = access.fcsr;
  }
  // An operation's tag in the cluster is the number of its register.
  work.tag = instruction.rd % isa::first_fp_register;
  work.fixed_time = request.fixed_time;
  work.addend_wait = static_cast<std::uint8_t>(std::max(bookings.readable(instruction.rs3), now) - now);
  work.addend_tag = instruction.rs3 % isa::first_fp_register;
  // The FPU does not know how long a load takes, so it assumes the least: the one cycle of an empty verdict.
  plan.verdict = plan.uses_unit() ? cluster_.offer(slot, work) : ClusterCore::Verdict{};
  if (plan.verdict.hazard == Hazard::subnormal) return Hazard::subnormal;

  const bool overtakes = bookings.write_in_order(instruction.rd, plan.verdict.rule.least_latency()) > now;
  if (overtakes || (fp_bit(instruction.rd) & view.loading) != 0) return Hazard::write_order;
  if (instruction.kind == isa::Kind::fp_csr && (slot > 0 || (accesses_flags(instruction) && cluster_.is_busy()))) {
    return Hazard::fcsr;
  }
  return plan.verdict.hazard;
}

const isa::Instruction& Fpu::decode(std::uint32_t word) {
  isa::Instruction& entry = decoded_[word * 0x9e3779b1U >> 23];
  if (entry.word != word) {
    entry = isa::decode(word, isa::with_fp_registers(design_.architecture));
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
    for (const WriteBack& result : datapath().results()) {
      if (result.valid && result.rd == source) return result.value;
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
  cluster_.datapath().announce_edge();
  if (!pins.reset_n.read()) return reset();

  if (const LoadData& load = pins.load.read(); load.valid) {
    registers_[load.rd] = loaded_value();
    loading_ &= ~(1U << load.rd);
  }
  if (frozen_) return;
  store_.valid = false;
  for (int slot = 0; slot < design_.slots(); ++slot) {
    if (plans_[slot].accepted) carry_out(plans_[slot], slot);
  }
  for (const WriteBack& result : datapath().results()) {
    if (!result.valid) continue;
    if (isa::is_fp(result.rd)) registers_[result.rd - isa::first_fp_register] = result.value;
    fcsr_ |= result.flags;
  }
  cluster_.advance();
}

void Fpu::reset() {
  cluster_.flush();
  bookings_ = RegisterBookings{design_};
  fcsr_ = 0;
  loading_ = 0;
  store_ = {};
}

void Fpu::carry_out(const Plan& plan, int slot) {
  const isa::Instruction& instruction = plan.instruction;
  if (instruction.kind == isa::Kind::fp_load) {
    loading_ |= fp_bit(instruction.rd);
  } else if (instruction.kind == isa::Kind::fp_store) {
    store_ = {true, isa::low_bits(plan.work.computation.operands[1], isa::info(instruction.format).width())};
  } else {
    if (instruction.kind == isa::Kind::fp_csr) fcsr_ = plan.fcsr;
    bookings_.book(instruction.rd, plan.verdict.rule, datapath().now());
    cluster_.start(slot, plan.work, plan.verdict);
  }
}

}  // namespace fpusim::pipeline
