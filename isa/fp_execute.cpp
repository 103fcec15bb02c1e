#include "isa/fp_execute.hpp"

#include <utility>

#include "isa/fp_rows.hpp"
#include "isa/zfinx.hpp"

namespace fpusim::isa {
namespace {

template <std::size_t index>
FpResult execute_row(const Instruction& instruction, const std::array<Value, 3>& operands, unsigned frm,
                     const Architecture& architecture) {
  const unsigned mode = table.rows[index].fp.has_rounding ? rounding_mode(instruction.word, frm) : 0;
  if (mode >= rounding_mode_count) return {.illegal = true};
  const auto [value, flags] = fp::evaluate<index>(
      {operands[0], operands[1], operands[2], instruction.immediate, architecture.xlen, architecture.flen()},
      environment_for(mode, architecture.flush_subnormals));
  return {value, flags};
}

using Executor = decltype(&execute_fp);

template <std::size_t index>
constexpr Executor executor_of_row() {
  if constexpr (table.rows[index].action == Action::fp) return execute_row<index>;
  return nullptr;
}

constexpr auto executors = []<std::size_t... index>(std::index_sequence<index...>) {
  return std::array<Executor, table.size>{executor_of_row<index>()...};
}
(std::make_index_sequence<table.size>{});

}  // namespace

FpResult execute_fp(const Instruction& instruction, const std::array<Value, 3>& operands, unsigned frm,
                    const Architecture& architecture) {
  const Executor executor = executors[static_cast<std::size_t>(instruction.op)];
  if (instruction.kind == Kind::fp_illegal || executor == nullptr) return {.illegal = true};
  if (!architecture.zfinx) return executor(instruction, operands, frm, architecture);
  FpResult result = executor(instruction, boxed_operands(instruction, operands, architecture), frm, architecture);
  result.value = extended_result(instruction, result.value, architecture);
  return result;
}

}  // namespace fpusim::isa
