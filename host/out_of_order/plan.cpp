#include "host/out_of_order/plan.hpp"

#include "host/engines/cluster_port.hpp"
#include "host/parts/integer_units.hpp"
#include "host/parts/loop_buffer.hpp"
#include "host/parts/moves.hpp"
#include "host/parts/store_addresses.hpp"

namespace fpusim::host {
namespace {

struct MicroOps {
  std::uint8_t count = 0;
  std::array<Work, 2> works{};
  bool share_entry = false;
};

MicroOps micro_ops_of(const isa::Instruction& instruction, const pipeline::OutOfOrder& core) {
  using enum isa::Kind;
  const auto arithmetic = [](Work work) { return MicroOps{1, {work}, true}; };
  switch (instruction.kind) {
    case alu:
      return is_auipc(instruction) ? MicroOps{1, {Work::auipc}, core.auipc_latency == 1} : arithmetic(Work::alu);
    case multiply: return arithmetic(Work::multiply);
    case divide: return arithmetic(Work::divide);
    case branch:
    case jump: return {1, {Work::branch}};
    case load:
    case fp_load: return {1, {Work::load}};
    case store:
    case fp_store: return {1, {Work::store}};
    case fp_add: return arithmetic(Work::fp_add);
    case fp_multiply:
    case fp_multiply_add: return arithmetic(Work::fp_multiply);
    case fp_divide:
    case fp_square_root: return arithmetic(Work::fp_divide);
    case fp_misc: return arithmetic(isa::takes_fp(instruction) ? Work::fp_misc : Work::fp_move);
    case fp_convert:
      if (core.split_conversions && !isa::takes_fp(instruction)) return {2, {Work::fp_move, Work::fp_convert}};
      if (core.split_conversions && !isa::gives_fp(instruction)) return {2, {Work::fp_convert, Work::fp_misc}};
      return arithmetic(Work::fp_convert);
    case atomic:
    case system:
    case read_cycle:
    case fp_csr:
    case fp_illegal: break;
  }
  return {};
}

}  // namespace

Plan Plans::work_out(const isa::Instruction& instruction) const {
  const isa::Architecture& architecture = design_.architecture;
  const auto [steps, works, shares_entry] = micro_ops_of(instruction, design_.out_of_order);
  const bool is_load = works[0] == Work::load;
  const bool is_store = works[0] == Work::store;
  Plan plan{.registers = Room::for_result(instruction.rd),
            .steps = steps,
            .works = works,
            .shares_entry = shares_entry,
            .is_access = is_load || is_store,
            .resolves = instruction.kind == isa::Kind::branch && design_.branch.update_delay != 0,
            .may_loop = works[0] == Work::branch && instruction.immediate < 0,
            .enters_cluster = isa::goes_to_fpu(instruction.kind) || architecture.zfinx,
            .depends_on_operands = rules_[instruction].depends_on_operands,
            .rd = instruction.rd,
            .operands = {instruction.rs1, instruction.rs2, instruction.rs3},
            .halves = isa::upper_halves_of(instruction, architecture)};
  plan.registers += Room::for_result(plan.halves.rd);
  if (is_store && design_.store_queue.late_data) std::swap(plan.operands[1], plan.late_data);
  if (design_.out_of_order.move_bypass) plan.copied = copied_by(instruction, architecture);

  const bool computes = is_computed(instruction.kind);
  if (computes && !isa::is_fp(instruction.rs1)) {
    plan.crossing_delay = static_cast<std::uint8_t>(design_.host.from_integer_delay);
  }
  plan.read_delay = !design_.fpu.bypass && (isa::is_fp(instruction.rd) || (computes && architecture.zfinx));
  // A branch takes another cycle to compare its outcome with the prediction.
  if (works[0] == Work::branch) plan.least_latency = 2;
  if (is_store) plan.least_latency = static_cast<std::uint8_t>(access_depth(design_.host));
  if (is_load || instruction.kind == isa::Kind::atomic)
    plan.load_latency = static_cast<std::uint16_t>(load_latency(design_.host, instruction));
  if (is_load) plan.load_bytes = static_cast<std::uint8_t>(bytes_accessed(instruction));
  return plan;
}

}  // namespace fpusim::host
