// The in-order host's ALU, branch unit, multiplier and divider.
#include "host/in_order/in_order_host.hpp"

namespace fpusim::host {

using pipeline::MultiplierPort;

InOrderHost::Execution InOrderHost::execute_in_alu(const isa::Instruction& instruction, Clock& clock) {
  if (instruction.kind != isa::Kind::branch) {
    registers_.wait_for(instruction.rs1, clock);
    registers_.wait_for(instruction.rs2, clock);
  }
  registers_.wait_to_write(instruction.rd, Writer::alu, 1, clock);
  clock.wait(alu_);
  alu_ports_.wait_for(1, 0, clock);
  const Execution execution{clock.cycle()};
  alu_ports_.book(execution.done, number_);
  if (instruction.rd != 0) take_alu_port(execution.start);
  registers_.note(instruction.rd, {execution.done, number_});
  return execution;
}

InOrderHost::Execution InOrderHost::branch(const isa::Instruction& instruction, Clock& clock) {
  registers_.wait_for_late_operand(instruction.rs1, clock);
  registers_.wait_for_late_operand(instruction.rs2, clock);
  clock.wait(branch_unit_);
  const std::uint64_t issued = execute_in_alu(instruction, clock).start;
  if (instruction.kind == isa::Kind::jump) {
    branch_unit_ = {issued + 1, Cause::unit_busy, number_};
    return {issued};
  }
  const std::uint64_t resolved =
      std::max({issued, registers_.readable(instruction.rs1), registers_.readable(instruction.rs2)});
  branch_unit_ = {resolved + 1, Cause::unit_busy, number_};
  return {issued, static_cast<int>(resolved + 1 - issued)};
}

InOrderHost::Execution InOrderHost::multiply_or_divide(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  const auto [latency, interval, iterates] = lookups_.multiply_or_divide(record);
  registers_.wait_for(instruction.rs1, clock);
  registers_.wait_for(instruction.rs2, clock);
  if (clock.cycle() == last_multiply_) clock.wait({last_multiply_ + 1, Cause::integer_dependency});
  if (iterates) clock.wait(divider_);
  clock.wait(alu_);
  registers_.wait_to_write(instruction.rd, Writer::multiplier, latency, clock);
  alu_ports_.wait_for(latency, 0, clock);

  const Execution execution{clock.cycle(), latency, interval};
  last_multiply_ = execution.start;
  alu_ports_.book(execution.done, number_);
  registers_.note(instruction.rd, {execution.done, number_, Writer::multiplier});
  if (!iterates) {
    if (interval > 1) pipeline_ = {execution.start + interval, Cause::integer_dependency, number_};
    return execution;
  }
  divider_ = {execution.start + interval, Cause::integer_dependency, number_};
  if (keys_.multiplier_port == MultiplierPort::booked) alu_ = {execution.done, Cause::integer_dependency, number_};
  if (keys_.multiplier_port == MultiplierPort::spare) {
    spare_writes_.add(instruction.rd, number_, execution.start, execution.done);
  }
  return execution;
}

void InOrderHost::take_alu_port(std::uint64_t issued) {
  spare_writes_.take_port(issued, [this](isa::Register rd, std::uint64_t number) {
    registers_.delay(rd, number);
    divider_.until += divider_.producer == number;
  });
}

}  // namespace fpusim::host
