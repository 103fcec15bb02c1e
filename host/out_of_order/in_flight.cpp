#include "host/out_of_order/in_flight.hpp"

#include "host/parts/loop_buffer.hpp"

namespace fpusim::host {

Plan plan_for(const isa::Instruction& instruction, const pipeline::OutOfOrder& core) {
  using enum isa::Kind;
  const auto arithmetic = [](Work work) { return Plan{1, {work}, true}; };
  switch (instruction.kind) {
    case alu: return is_auipc(instruction) ? Plan{1, {Work::auipc}, core.auipc_latency == 1} : arithmetic(Work::alu);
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

}  // namespace fpusim::host
