#include "testbench/verify/inputs.hpp"

namespace fpusim::testbench::verify {

void Inputs::rest() {
  for (const PinValue& setting : wiring_.defaults) setting.field.write(setting.value);
  for (const Channel& channel : wiring_.channels) {
    if (channel.valid) channel.valid.set(false);
  }
  for (const Field& field : {wiring_.clock, wiring_.reset, wiring_.flush}) {
    if (field) field.set(false);
  }
  for (const Field& field : {wiring_.enable, wiring_.out_ready}) {
    if (field) field.set(true);
  }
  driven_operation_ = Step::no_operation;
}

void Inputs::drive(const Step& step) {
  const OperationWiring& operation = wiring_.operations[step.operation];
  if (step.operation != driven_operation_) {
    for (const PinValue& setting : wiring_.defaults) setting.field.write(setting.value);
    driven_operation_ = step.operation;
  }
  for (const Field& unused : operation.unused_operands) unused.fill(step.junk);
  for (std::size_t i = 0; i < operation.operands.size(); ++i) drive_operand(step, i);
  if (wiring_.rounding) wiring_.rounding.put(wiring_.rounding_codes[static_cast<int>(step.rounding)]);
  // Last, since some units take an operation's variant on the rounding pins, or want a constant for an operand.
  for (const PinValue& setting : operation.pins) setting.field.write(setting.value);
}

void Inputs::drive_operand(const Step& step, std::size_t index) {
  const OperandWiring& operand = wiring_.operations[step.operation].operands[index];
  const AnyBits& value = step.operands[index];
  if (!operand.boxed && !operand.sign_extended) return operand.field.write(value);
  const int width = description_.capabilities[step.operation].operation.operand_types()[index].width;
  operand.field.write(operand.boxed || ieee754::is_odd(value >> (width - 1)) ? value | operand.upper : value);
  if (operand.boxed && (step.unboxed >> index & 1) != 0) {
    operand.field.part(width + static_cast<int>(step.junk % (operand.field.width() - width)), 1).set(false);
  }
}

}  // namespace fpusim::testbench::verify
