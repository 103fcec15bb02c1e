// The notation of the instruction table: each member adds a kind of row, and derives what follows from its kind.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "isa/row.hpp"

namespace fpusim::isa {

constexpr Kind kind_of(FpOperation operation) {
  using enum FpOperation;
  switch (operation) {
    case load: return Kind::fp_load;
    case store: return Kind::fp_store;
    case add:
    case subtract: return Kind::fp_add;
    case multiply: return Kind::fp_multiply;
    case multiply_add:
    case multiply_subtract:
    case negated_multiply_subtract:
    case negated_multiply_add: return Kind::fp_multiply_add;
    case divide: return Kind::fp_divide;
    case square_root: return Kind::fp_square_root;
    case from_float:
    case from_integer:
    case to_integer:
    case to_integer_modular:
    case round_to_integral:
    case round_to_integral_exact: return Kind::fp_convert;
    default: return Kind::fp_misc;
  }
}

constexpr bool only_transfers(FpOperation operation) {
  using enum FpOperation;
  return operation == load || operation == store || operation == move_to_integer || operation == move_from_integer;
}

class TableBuilder {
 public:
  using Text = std::string_view;

  std::array<Row, 400> rows{};
  std::size_t size = 1;

  constexpr Row& add(Text name, Text layout, std::uint32_t match, Action action, Kind kind, Needs needs = needs::base) {
    Row& row = rows[size++];
    for (std::size_t i = 0; i < name.size(); ++i) row.name[i] = name[i];
    row.layout = layout;
    row.match = match;
    row.mask = ~0U;
    for (const char letter : layout) row.mask &= ~operand_bits(letter);
    row.needs = needs;
    row.action = action;
    row.kind = kind;
    return row;
  }

  constexpr Row& compute(Text name, Text layout, std::uint32_t match, Function function, Needs needs = needs::base,
                         Kind kind = Kind::alu) {
    Row& row = add(name, layout, match, Action::compute, kind, needs);
    row.function = function;
    return row;
  }

  // Computes on the low 32 bits and sign-extends.
  constexpr void word(Text name, Text layout, std::uint32_t match, Function function, Kind kind = Kind::alu) {
    compute(name, layout, match, function, needs::rv64, kind).bytes = 4;
  }

  constexpr void branch(Text name, std::uint32_t match, Function condition) {
    add(name, "s,t,b", match, Action::branch, Kind::branch).function = condition;
  }

  constexpr void load(Text name, std::uint32_t match, Action action, Needs needs = needs::base) {
    add(name, "d,i(s)", match, action, Kind::load, needs).bytes = access_bytes(match);
  }

  constexpr void store(Text name, std::uint32_t match, Needs needs = needs::base) {
    add(name, "t,o(s)", match, Action::store, Kind::store, needs).bytes = access_bytes(match);
  }

  // Adds NAME.w and NAME.d.
  constexpr void atomic(Text name, Text layout, std::uint32_t match, Action action, Function function = {}) {
    for (const int bytes : {4, 8}) {
      const std::uint32_t width_field = bytes == 4 ? 0x2000 : 0x3000;
      Row& row = add(name, layout, match | width_field, action, Kind::atomic, bytes == 4 ? needs::base : needs::rv64);
      row.name[name.size()] = '.';
      row.name[name.size() + 1] = bytes == 4 ? 'w' : 'd';
      row.bytes = bytes;
      row.function = function;
    }
  }

  // An FP instruction of one format.
  constexpr Row& fp(Text name, Text layout, std::uint32_t match, FpOperation operation, FpFormat format, Needs needs) {
    Row& row = add(name, layout, match, Action::fp, kind_of(operation), needs);
    if (only_transfers(operation)) row.needs |= needs::fp_registers;
    row.format = format;
    row.fp.operation = operation;
    row.fp.source_format = format;
    row.fp.has_rounding = row.has('m') || operation == FpOperation::to_integer_modular;
    if (operation == FpOperation::from_integer || operation == FpOperation::to_integer) {
      row.fp.integer = static_cast<IntegerType>(match >> 20 & 3);
    }
    if (row.kind == Kind::fp_load || row.kind == Kind::fp_store) row.bytes = info(format).width() / 8;
    return row;
  }

  // An FP instruction in each of the four formats of the fmt field, whose letter replaces the `*` in its name.
  constexpr void fp_each(Text name, Text layout, std::uint32_t match, FpOperation operation,
                         Needs needs = needs::base) {
    constexpr std::array<Needs, 4> arithmetic{needs::base, needs::d, needs::zfh, needs::q};
    for (std::uint32_t fmt = 0; fmt < 4; ++fmt) {
      Row& row = fp(name, layout, match | fmt << 25, operation, static_cast<FpFormat>(fmt), needs | arithmetic[fmt]);
      row.name[name.find('*')] = "sdhq"[fmt];
    }
  }

  constexpr void fp_convert(Text name, std::uint32_t match, FpFormat to, FpFormat from, Needs needs) {
    fp(name, "D,S,m", match, FpOperation::from_float, to, needs).fp.source_format = from;
  }

 private:
  static constexpr int access_bytes(std::uint32_t match) { return 1 << (match >> 12 & 3); }
};

}  // namespace fpusim::isa
