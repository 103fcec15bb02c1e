#include "testbench/vectors/instruction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "isa/boxing.hpp"

namespace fpusim::testbench {

using ieee754::Function;
using ieee754::Type;
using isa::FpOperation;

namespace {

// What an instruction computes, by our name: S is its source format, D its own, and I its integer type.
// A sign injection whose two sources are the same copies, negates or clears the sign.
constexpr auto meanings = std::to_array<std::pair<FpOperation, std::string_view>>({
    {FpOperation::add, "D_add"},
    {FpOperation::subtract, "D_sub"},
    {FpOperation::multiply, "D_mul"},
    {FpOperation::divide, "D_div"},
    {FpOperation::square_root, "D_sqrt"},
    {FpOperation::multiply_add, "D_mulAdd"},
    {FpOperation::from_float, "S_to_D"},
    {FpOperation::from_integer, "I_to_D"},
    {FpOperation::to_integer, "S_to_I"},
    {FpOperation::to_integer, "S_to_I_r_minMag"},
    {FpOperation::round_to_integral, "D_roundToInt"},
    {FpOperation::round_to_integral_exact, "D_roundToInt"},
    {FpOperation::sign_copy, "D_copySign"},
    {FpOperation::sign_copy, "D_copy"},
    {FpOperation::sign_negate, "D_negate"},
    {FpOperation::sign_xor, "D_abs"},
    {FpOperation::minimum_number, "D_minimumNumber"},
    {FpOperation::maximum_number, "D_maximumNumber"},
    {FpOperation::minimum, "D_minimum"},
    {FpOperation::maximum, "D_maximum"},
    {FpOperation::equal, "D_eq"},
    {FpOperation::less, "D_lt"},
    {FpOperation::less_equal, "D_le"},
    {FpOperation::less_quiet, "D_lt_quiet"},
    {FpOperation::less_equal_quiet, "D_le_quiet"},
    {FpOperation::classify, "D_class"},
});

std::string name_for(std::string_view meaning, const isa::Row& row) {
  constexpr std::array<std::string_view, 4> integers{"i32", "ui32", "i64", "ui64"};
  std::string name;
  for (std::size_t i = 0; i < meaning.size(); ++i) {
    const bool stands_alone = i == 0 || meaning[i - 1] == '_';
    switch (stands_alone ? meaning[i] : ' ') {
      case 'S': name += isa::info(row.fp.source_format).name; break;
      case 'D': name += isa::info(row.format).name; break;
      case 'I': name += integers[static_cast<int>(row.fp.integer)]; break;
      default: name += meaning[i];
    }
  }
  return name;
}

const isa::Row* row_for(const Setting& setting) {
  const FpOperation unwanted = setting.exact ? FpOperation::round_to_integral : FpOperation::round_to_integral_exact;
  for (const isa::Row& row : isa::rows()) {
    for (const auto& [operation, meaning] : meanings) {
      if (operation != row.fp.operation || operation == unwanted) continue;
      const auto computed = ieee754::Operation::parse(name_for(meaning, row));
      if (computed && are_same(*computed, setting.operation)) return &row;
    }
  }
  return nullptr;
}

std::string missing_mode(const Setting& setting, const isa::Row& row, const isa::Architecture& architecture) {
  const ieee754::Environment& env = setting.env;
  if (env.rounding == ieee754::Rounding::odd && row.has('m')) return "the design has no round-to-odd mode";
  if (env.profile != ieee754::Profile::riscv) return "the design has only the RISC-V profile";
  if (env.tininess == ieee754::Tininess::before_rounding) return "the design detects tininess after rounding";
  if (setting.traps != ieee754::flag::none) return "the design has no traps";
  if (row.fp.operation == FpOperation::to_integer && !setting.exact) {
    return fmt::format("{} always raises inexact, so it needs --exact", row.mnemonic());
  }
  const bool flushes = architecture.flush_subnormals && row.has('m');
  if (env.flush_to_zero == flushes && env.denormals_are_zero == flushes) return "";
  return flushes ? "the design flushes subnormals, so it needs --ftz and --daz"
                 : fmt::format("the design's {} does not flush subnormals", row.mnemonic());
}

}  // namespace

std::string golden_name_of(const isa::Row& row) {
  // The other two sign injections have names only for equal operands.
  if (row.fp.operation == FpOperation::sign_negate || row.fp.operation == FpOperation::sign_xor) return "";
  const auto found = std::ranges::find(meanings, row.fp.operation, [](const auto& entry) { return entry.first; });
  return found == meanings.end() ? "" : name_for(found->second, row);
}

std::optional<MappedInstruction> MappedInstruction::find(const Setting& setting, const isa::Architecture& architecture,
                                                         std::string& why_not) {
  const isa::Row* row = row_for(setting);
  if (row == nullptr) {
    why_not = fmt::format("RISC-V has no instruction for {}", setting.operation.name());
  } else if (!row->is_in(architecture)) {
    why_not = fmt::format("{} is {}, which the design lacks{}", setting.operation.name(), row->mnemonic(),
                          (row->needs & isa::needs::q) != 0 && !architecture.q ? "; try --config quad" : "");
  } else {
    why_not = missing_mode(setting, *row, architecture);
    if (why_not.empty()) return MappedInstruction(setting, *row, architecture);
  }
  return std::nullopt;
}

MappedInstruction::MappedInstruction(const Setting& setting, const isa::Row& row, const isa::Architecture& architecture)
    : operation_(setting.operation), architecture_(architecture), word_(row.match) {
  const bool truncates = operation_.function() == Function::to_integer_toward_zero;
  const auto mode = static_cast<int>(truncates ? ieee754::Rounding::toward_zero : setting.env.rounding);
  for (const auto& [letter, value] :
       {std::pair{'D', 10}, {'d', 10}, {'S', 11}, {'s', 11}, {'T', 12}, {'R', 13}, {'m', mode}}) {
    if (row.has(letter)) word_ |= isa::place_operand(letter, value);
  }
}

std::string MappedInstruction::assembly() const {
  return isa::disassemble(isa::decode(word_, architecture_), 0);
}

// Floating-point values are boxed, and 32-bit integers, signed or not, are sign-extended.
isa::Value MappedInstruction::in_register(const Type& type, isa::Value value) const {
  const isa::Value above = ~isa::low_ones(type.width);
  if (type.is_floating()) return isa::low_bits(value | above, architecture_.flen());
  const bool extends = type.width == 32 && value >> 31 != 0;
  return isa::low_bits(extends ? value | above : value, architecture_.xlen);
}

std::array<isa::Value, 3> MappedInstruction::registers_for(const ieee754::Operands& operands) const {
  const auto types = operation_.operand_types();
  std::array<isa::Value, 3> registers{};
  for (std::size_t i = 0; i < types.size(); ++i) {
    registers[i] = in_register(types[i], static_cast<isa::Value>(operands[i]));
  }
  if (operation_.function() >= Function::copy && operation_.function() <= Function::abs) registers[1] = registers[0];
  return registers;
}

Answer MappedInstruction::answer_in(const pipeline::Outcome& outcome) const {
  const Type& type = operation_.result_type();
  const ieee754::AnyBits whole =
      ieee754::AnyBits{outcome.result} | ieee754::bit<ieee754::AnyBits>(ieee754::bits_in<isa::Value>);
  if (type.kind == Type::Kind::value_class) {
    const auto number = static_cast<unsigned>(std::countr_zero(static_cast<std::uint16_t>(outcome.result)));
    return {outcome.result == isa::Value{1} << number ? number : whole, outcome.flags};
  }
  const isa::Value value = isa::low_bits(outcome.result, type.width);
  return {in_register(type, value) == outcome.result ? value : whole, outcome.flags};
}

}  // namespace fpusim::testbench
