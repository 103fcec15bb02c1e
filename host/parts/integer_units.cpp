#include "host/parts/integer_units.hpp"

#include <bit>

#include "isa/row.hpp"

namespace fpusim::host {
namespace {

// The significant bits of an operand's magnitude, at the width in which the instruction computes.
int length_of(const isa::Record& record, int operand, int xlen) {
  const isa::Row& row = isa::row_of(record.instruction.op);
  const int spare = 64 - (row.bytes == 4 ? 32 : xlen);
  const std::uint64_t top = static_cast<std::uint64_t>(record.operands[operand]) << spare;
  const bool is_signed = row.mnemonic().find('u', 3) == std::string_view::npos;
  return 64 - std::countl_zero((is_signed && top >> 63 != 0 ? 0 - top : top) >> spare);
}

int shortened(int latency, int bits_skipped, int bits_per_cycle) {
  return std::max(latency - bits_skipped / bits_per_cycle, 1);
}

}  // namespace

int load_latency(const pipeline::Host& host, const isa::Instruction& load) {
  if (load.kind == isa::Kind::fp_load) return host.load_latency_to(true);
  const bool is_narrow = host.narrow_load_delay != 0 && isa::row_of(load.op).bytes < 4;
  return host.load_latency + (is_narrow ? host.narrow_load_delay : 0);
}

int multiply_latency(const pipeline::Design& design, const isa::Record& multiply) {
  const pipeline::Host& host = design.host;
  if (host.multiply_bits_per_cycle == 0 || multiply.unknown) return host.multiply_latency;
  const int xlen = design.architecture.xlen;
  return shortened(host.multiply_latency, xlen - length_of(multiply, 0, xlen), host.multiply_bits_per_cycle);
}

int divide_latency(const pipeline::Design& design, const isa::Record& divide) {
  const pipeline::Host& host = design.host;
  if (host.divide_bits_per_cycle == 0 || divide.unknown) return host.divide_latency;
  const int xlen = design.architecture.xlen;
  const int quotient = std::clamp(length_of(divide, 0, xlen) - length_of(divide, 1, xlen) + 1, 0, xlen);
  return shortened(host.divide_latency, xlen - quotient, host.divide_bits_per_cycle);
}

}  // namespace fpusim::host
