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
    const std::uint64_t value = at_top(operand);
    return bits_of(is_unsigned() || value >> 63 == 0 ? value : 0 - value);
  }
  // The same for a quotient and its remainder.
  std::array<std::uint64_t, 3> identity() const { return {at_top(0), at_top(1), 2U * width_ + is_unsigned()}; }

 private:
  bool is_unsigned() const { return name_.find('u', 3) != std::string_view::npos; }
  std::uint64_t at_top(int operand) const {
    return static_cast<std::uint64_t>(record_.operands[operand]) << (64 - width_);
  }
  int bits_of(std::uint64_t value_at_top) const { return std::max(width_ - std::countl_zero(value_at_top), 0); }

  const isa::Record& record_;
  std::string_view name_;
  int width_;
};

}  // namespace

int load_latency(const pipeline::Host& host, const isa::Instruction& load) {
  if (load.kind == isa::Kind::fp_load) return host.load_latency_to(true);
  const bool is_narrow = host.narrow_load_delay != 0 && isa::row_of(load.op).bytes < 4;
  return host.load_latency + (is_narrow ? host.narrow_load_delay : 0);
}

IntegerTiming MultiplyDivide::iterating(int latency) const {
  return {std::max(latency, 1), std::max(latency - host_.divide_overlap, 1), true};
}

IntegerTiming MultiplyDivide::time_multiply(const isa::Record& record) const {
  const int step = host_.multiply_bits_per_cycle;
  if (step == 0 && host_.wide_multiply_penalty == 0) return {host_.multiply_latency, 1, false};
  const Operands operands{record, xlen_};
  const int widest =
      record.unknown ? operands.width() : std::max(operands.magnitude_bits(0), operands.magnitude_bits(1));
  const int penalty = widest > 32 ? host_.wide_multiply_penalty : 0;
  if (step == 0) return {host_.multiply_latency + penalty, 1 + penalty, false};

  // It takes a step to see that the rest is zero. The high half of a product is there only after the last.
  const auto steps_for = [step](int bits) { return (bits + step - 1) / step; };
  int steps = steps_for(operands.width());
  if (!record.unknown && !operands.wants_high_half()) {
    steps = std::min(steps, steps_for(std::max(operands.unsigned_bits(0), 1)) + 1);
  }
  return iterating(host_.multiply_latency + penalty - (steps_for(xlen_) - steps));
}

IntegerTiming MultiplyDivide::time_divide(const isa::Record& record) const {
  const Operands operands{record, xlen_};
  if (record.unknown) return iterating(host_.divide_latency);
  const bool has_shortcut =
      operands.identity() == last_divide_ || operands.unsigned_bits(0) == 0 || operands.unsigned_bits(1) == 0;
  if (has_shortcut && host_.divide_shortcut_latency != 0) return iterating(host_.divide_shortcut_latency);
  if (host_.divide_bits_per_cycle == 0) return iterating(host_.divide_latency);
  const int quotient_bits = operands.magnitude_bits(0) - operands.magnitude_bits(1) + 1;
  if (quotient_bits <= 0 && !host_.zero_quotient_exits) return iterating(host_.divide_latency);
  return iterating(host_.divide_latency - (xlen_ - std::clamp(quotient_bits, 0, xlen_)) / host_.divide_bits_per_cycle);
}

void MultiplyDivide::start(const isa::Record& record) {
  if (record.instruction.kind != isa::Kind::divide) return;
  last_divide_ = record.unknown ? decltype(last_divide_){} : Operands{record, xlen_}.identity();
}

}  // namespace fpusim::host
