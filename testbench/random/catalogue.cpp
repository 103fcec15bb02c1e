#include "testbench/random/catalogue.hpp"

#include <algorithm>

#include "isa/boxing.hpp"

namespace fpusim::testbench {
namespace {

using isa::Action;
using isa::FpOperation;
using isa::Kind;
using isa::Row;

int weight_of(const Row& row) {
  switch (row.kind) {
    case Kind::fp_multiply: return 8;
    case Kind::fp_add:
    case Kind::fp_divide: return 6;
    case Kind::fp_multiply_add:
    case Kind::fp_square_root: return 4;
    default: return row.fp.operation == FpOperation::from_float ? 3 : 1;
  }
}

Layout layout_of(isa::FpFormat format) {
  return {isa::info(format).exponent_width, isa::info(format).precision};
}

int width_of(isa::IntegerType type) {
  return type == isa::IntegerType::i32 || type == isa::IntegerType::u32 ? 32 : 64;
}

void add_computation(Catalogue& catalogue, const Row& row) {
  const auto add_to = [&](Rows& rows) { rows.insert(rows.end(), weight_of(row), &row); };
  add_to(catalogue.computations);
  add_to(catalogue.computations_in[static_cast<int>(row.format)]);
  if (row.fp.source_format != row.format) add_to(catalogue.computations_in[static_cast<int>(row.fp.source_format)]);
  if (row.kind == Kind::fp_divide || row.kind == Kind::fp_square_root) add_to(catalogue.divisions);
  if (row.has('d')) add_to(catalogue.integer_results);
}

}  // namespace

Catalogue::Catalogue(const isa::Architecture& architecture) : integer_by_kind(isa::kind_count) {
  for (const Row& row : isa::rows()) {
    if (row.action == Action::fp) of_any_extension.push_back(&row);
    if (!row.is_in(architecture) || row.action == Action::trap_return || row.action == Action::breakpoint) continue;
    // To the FPU these are as any other integer instruction, and without them a seed keeps its stream.
    if ((row.needs & (isa::needs::always_met | isa::needs::zcmp)) != 0) continue;
    if (row.kind == Kind::fp_load) {
      loads.push_back(&row);
    } else if (row.kind == Kind::fp_store) {
      stores.push_back(&row);
    } else if (row.action == Action::fp) {
      add_computation(*this, row);
    } else if (row.action == Action::csr) {
      csr_accesses.push_back(&row);
    } else {
      integer_by_kind[static_cast<int>(row.kind)].push_back(&row);
    }
  }
  if (architecture.zfinx) {
    loads = integer_by_kind[static_cast<int>(Kind::load)];
    stores = integer_by_kind[static_cast<int>(Kind::store)];
  }
  std::erase_if(integer_by_kind, [](const Rows& rows) { return rows.empty(); });
}

const Row& Catalogue::load_of(int width) const {
  return **std::find_if(loads.begin(), loads.end(), [&](const Row* row) { return 8 * row->bytes == width; });
}

const Row& row_named(std::string_view mnemonic) {
  const auto rows = isa::rows();
  return *std::find_if(rows.begin(), rows.end(), [&](const Row& row) { return row.mnemonic() == mnemonic; });
}

OperandSource operands_in(isa::FpFormat format, Random& random) {
  return {layout_of(format), random};
}

OperandSource::Triple operands_for(const Row& row, Random& random) {
  using enum FpOperation;
  OperandSource operands = operands_in(row.fp.source_format, random);
  const Uint128 sign = operands.layout().sign_bit();
  const auto two = [](OperandSource::Pair pair, Uint128 flip = 0) {
    return OperandSource::Triple{pair[0], pair[1] ^ flip};
  };
  switch (row.fp.operation) {
    case add: return two(operands.for_add());
    case subtract: return two(operands.for_add(), sign);
    case multiply: return two(operands.for_multiply());
    case divide: return two(operands.for_divide());
    case square_root: return {operands.for_square_root()};
    case multiply_add:
    case negated_multiply_add: return operands.for_multiply_add();
    case multiply_subtract:
    case negated_multiply_subtract: {
      const auto [a, b, c] = operands.for_multiply_add();
      return {a, b, c ^ sign};
    }
    case from_float: return {operands.for_conversion_to(layout_of(row.format))};
    case to_integer: return {operands.for_conversion_to_integer(width_of(row.fp.integer))};
    case to_integer_modular: return {operands.for_conversion_to_integer(32)};
    case round_to_integral:
    case round_to_integral_exact: return {operands.for_conversion_to_integer(operands.layout().precision)};
    case from_integer: {
      // What lies above a 32-bit integer must be ignored.
      const int width = width_of(row.fp.integer);
      const Uint128 above = pattern(random, 64 - width) << width;
      return {above | operands.for_conversion_from_integer(width)};
    }
    case move_from_integer: {
      const Uint128 above = Uint128{random.next()} << isa::info(row.format).width();
      return {above | operands.any()};
    }
    case move_pair_from_integer: {
      const Uint128 value = operands.any();
      return {value, value >> isa::info(row.format).width() / 2};
    }
    default: return two(operands.for_compare());
  }
}

std::uint64_t integer_operand(Random& random) {
  const Uint128 magnitude = pattern(random, random.pick({3, 8, 16, 32, 32, 64, 64}));
  return static_cast<std::uint64_t>(random.one_in(4) ? -magnitude : magnitude);
}

}  // namespace fpusim::testbench
