// The rows of the instruction table, sorted by what a random stream uses them for, and operands to suit each.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "isa/row.hpp"
#include "support/random.hpp"
#include "testbench/stimulus/operands.hpp"

namespace fpusim::testbench {

// To pick from. A row may be in a list several times, in proportion to how much can go wrong with it.
using Rows = std::vector<const isa::Row*>;

struct Catalogue {
  explicit Catalogue(const isa::Architecture& architecture);

  // The FP load of as many bits.
  const isa::Row& load_of(int width) const;

  Rows computations;  // all that the FPU does, but loads, stores and CSR instructions
  std::array<Rows, isa::fp_format_count> computations_in;  // those that read or write a format
  Rows divisions;                                          // with square roots
  Rows integer_results;                                    // computations that write an x register
  Rows loads;                                              // these and the stores are the integer ones with Zfinx
  Rows stores;
  Rows csr_accesses;
  Rows of_any_extension;              // FP rows, whether or not the architecture has them
  std::vector<Rows> integer_by_kind;  // none is empty
};

const isa::Row& row_named(std::string_view mnemonic);

OperandSource operands_in(isa::FpFormat format, Random& random);

// Boundary values for rs1, rs2 and rs3 of a computation, not yet boxed.
OperandSource::Triple operands_for(const isa::Row& row, Random& random);

// For any use that the FPU has for an integer register.
std::uint64_t integer_operand(Random& random);

}  // namespace fpusim::testbench
