// What the units compute: a row for each isa::FpOperation, and the kinds of slice that do the work.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "isa/instruction.hpp"

namespace fpusim::pipeline {

using Operation = isa::FpOperation;

// The kinds of slice. A unit that only adds and subtracts has `add` slices in place of `multiply_add` ones.
enum class Path : std::uint8_t { multiply_add, divide, to_float, to_integer, misc, add };
inline constexpr std::array<std::string_view, 6> path_names{"multiply_add", "divide", "to_float",
                                                            "to_integer",   "misc",   "add"};
inline constexpr int path_count = static_cast<int>(path_names.size());

struct OperationRow {
  Operation operation;
  std::string_view name;
  Path path;
  int fp_operands;  // how many of the first operands are FP; any others are integers
  bool gives_fp;
};

inline constexpr auto operation_rows = [] {
  using enum isa::FpOperation;
#define FPUSIM_ROW(name, path, fp_operands, gives_fp) \
  OperationRow {                                      \
    name, #name, Path::path, fp_operands, gives_fp    \
  }
  // clang-format off
  return std::array{
      // No unit takes these three.
      FPUSIM_ROW(none,                      misc,         0, false),
      FPUSIM_ROW(load,                      misc,         0, true),
      FPUSIM_ROW(store,                     misc,         0, false),
      FPUSIM_ROW(add,                       multiply_add, 2, true),
      FPUSIM_ROW(subtract,                  multiply_add, 2, true),
      FPUSIM_ROW(multiply,                  multiply_add, 2, true),
      FPUSIM_ROW(multiply_add,              multiply_add, 3, true),
      FPUSIM_ROW(multiply_subtract,         multiply_add, 3, true),
      FPUSIM_ROW(negated_multiply_subtract, multiply_add, 3, true),
      FPUSIM_ROW(negated_multiply_add,      multiply_add, 3, true),
      FPUSIM_ROW(divide,                    divide,       2, true),
      FPUSIM_ROW(square_root,               divide,       1, true),
      FPUSIM_ROW(from_float,                to_float,     1, true),
      FPUSIM_ROW(from_integer,              to_float,     0, true),
      FPUSIM_ROW(to_integer,                to_integer,   1, false),
      FPUSIM_ROW(to_integer_modular,        to_integer,   1, false),
      FPUSIM_ROW(round_to_integral,         to_integer,   1, true),
      FPUSIM_ROW(round_to_integral_exact,   to_integer,   1, true),
      FPUSIM_ROW(sign_copy,                 misc,         2, true),
      FPUSIM_ROW(sign_negate,               misc,         2, true),
      FPUSIM_ROW(sign_xor,                  misc,         2, true),
      FPUSIM_ROW(minimum_number,            misc,         2, true),
      FPUSIM_ROW(maximum_number,            misc,         2, true),
      FPUSIM_ROW(minimum,                   misc,         2, true),
      FPUSIM_ROW(maximum,                   misc,         2, true),
      FPUSIM_ROW(equal,                     misc,         2, false),
      FPUSIM_ROW(less,                      misc,         2, false),
      FPUSIM_ROW(less_equal,                misc,         2, false),
      FPUSIM_ROW(less_quiet,                misc,         2, false),
      FPUSIM_ROW(less_equal_quiet,          misc,         2, false),
      FPUSIM_ROW(classify,                  misc,         1, false),
      FPUSIM_ROW(move_to_integer,           misc,         1, false),
      FPUSIM_ROW(move_high_to_integer,      misc,         1, false),
      FPUSIM_ROW(move_from_integer,         misc,         0, true),
      FPUSIM_ROW(move_pair_from_integer,    misc,         0, true),
      FPUSIM_ROW(load_immediate,            misc,         0, true),
  };
  // clang-format on
#undef FPUSIM_ROW
}();
inline constexpr int operation_count = static_cast<int>(operation_rows.size());

static_assert(
    [] {
      int number = 0;
      for (const OperationRow& row : operation_rows) {
        if (static_cast<int>(row.operation) != number++) return false;
      }
      return true;
    }(),
    "the rows are in the order of isa::FpOperation");

constexpr const OperationRow& row_of(Operation operation) {
  return operation_rows[static_cast<std::size_t>(operation)];
}

// The kind of slice that computes the operation in a unit that does more than add.
constexpr Path path_of(Operation operation) {
  return row_of(operation).path;
}

// Whether it needs an integer type, or the index of a constant.
constexpr bool has_variant(Operation operation) {
  return operation == Operation::from_integer || operation == Operation::to_integer ||
         operation == Operation::load_immediate;
}

// A bit for each operation.
struct OperationSet {
  std::uint64_t bits = 0;

  static constexpr OperationSet of(std::initializer_list<Operation> operations) {
    OperationSet set;
    for (const Operation operation : operations) set.bits |= std::uint64_t{1} << static_cast<int>(operation);
    return set;
  }
  // Of the operations that units compute, those whose rows pass a test.
  static constexpr OperationSet where(const auto& passes) {
    OperationSet set;
    for (const OperationRow& row : operation_rows) {
      if (row.operation > Operation::store && passes(row)) set = set | of({row.operation});
    }
    return set;
  }
  static constexpr OperationSet on(Path path) {
    return where([path](const OperationRow& row) { return row.path == path; });
  }

  constexpr bool has(Operation operation) const { return (bits >> static_cast<int>(operation) & 1) != 0; }
  constexpr bool empty() const { return bits == 0; }
  constexpr OperationSet operator|(OperationSet other) const { return {bits | other.bits}; }
  constexpr OperationSet operator&(OperationSet other) const { return {bits & other.bits}; }
  constexpr OperationSet operator-(OperationSet other) const { return {bits & ~other.bits}; }
};
static_assert(operation_count <= 64);

}  // namespace fpusim::pipeline
