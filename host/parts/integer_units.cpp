#include "host/parts/integer_units.hpp"

#include <bit>

#include "isa/row.hpp"

namespace fpusim::host {
namespace {

// An instruction's operands, at the width in which it computes.
class Operands {
 public:
  Operands(const isa::Record& record, int xlen)
      : record_(record),
        name_(isa::row_of(record.instruction.op).mnemonic()),
        width_(isa::row_of(record.instruction.op).bytes == 4 ? 32 : xlen) {}

  int width() const { return width_; }
  bool wants_high_half() const { return name_.starts_with("mulh"); }
  int unsigned_bits(int operand) const { return bits_of(at_top(operand)); }
  int magnitude_bits(int operand) const {
    const bool is_unsigned = name_.find('u', 3) != std::string_view::npos;
    const std::uint64_t value = at_top(operand);
    return bits_of(is_unsigned || value >> 63 == 0 ? value : 0 - value);
  }

 private:
  std::uint64_t at_top(int operand) const {
    return static_cast<std::uint64_t>(record_.operands[operand]) << (64 - width_);
  }
  int bits_of(std::uint64_t value_at_top) const { return std::max(width_ - std::countl_zero(value_at_top), 0); }

  const isa::Record& record_;
  std::string_view name_;
  int width_;
};

IntegerTiming iterating(int latency) {
  return {std::max(latency, 1), std::max(latency, 1), true};
}

IntegerTiming multiply_timing(const pipeline::Host& host, const isa::Record& record, int xlen) {
  const int step = host.multiply_bits_per_cycle;
  if (step == 0 && host.wide_multiply_penalty == 0) return {host.multiply_latency, 1, false};
  const Operands operands{record, xlen};
  const int widest =
      record.unknown ? operands.width() : std::max(operands.magnitude_bits(0), operands.magnitude_bits(1));
  const int penalty = widest > 32 ? host.wide_multiply_penalty : 0;
  if (step == 0) return {host.multiply_latency + penalty, 1 + penalty, false};

  // It takes a step to see that the rest is zero. The high half of a product is there only after the last.
  const auto steps_for = [step](int bits) { return (bits + step - 1) / step; };
  int steps = steps_for(operands.width());
  if (!record.unknown && !operands.wants_high_half()) {
    steps = std::min(steps, steps_for(std::max(operands.unsigned_bits(0), 1)) + 1);
  }
  return iterating(host.multiply_latency + penalty - (steps_for(xlen) - steps));
}

IntegerTiming divide_timing(const pipeline::Host& host, const isa::Record& record, int xlen) {
  if (host.divide_bits_per_cycle == 0 || record.unknown) return iterating(host.divide_latency);
  const Operands operands{record, xlen};
  const int quotient_bits = operands.magnitude_bits(0) - operands.magnitude_bits(1) + 1;
  if (quotient_bits <= 0 && !host.zero_quotient_exits) return iterating(host.divide_latency);
  return iterating(host.divide_latency - (xlen - std::clamp(quotient_bits, 0, xlen)) / host.divide_bits_per_cycle);
}

}  // namespace

int load_latency(const pipeline::Host& host, const isa::Instruction& load) {
  if (load.kind == isa::Kind::fp_load) return host.load_latency_to(true);
  const bool is_narrow = host.narrow_load_delay != 0 && isa::row_of(load.op).bytes < 4;
  return host.load_latency + (is_narrow ? host.narrow_load_delay : 0);
}

IntegerTiming multiply_or_divide_timing(const pipeline::Design& design, const isa::Record& record) {
  const auto timing = record.instruction.kind == isa::Kind::divide ? divide_timing : multiply_timing;
  return timing(design.host, record, design.architecture.xlen);
}

}  // namespace fpusim::host
