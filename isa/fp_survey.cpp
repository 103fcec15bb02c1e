#include "isa/fp_survey.hpp"

#include "isa/fp_on_host.hpp"

namespace fpusim::isa {
namespace {

// For what the host's FPU declines, which is mostly zeros.
template <std::size_t index, int flen, class Storage>
[[gnu::noinline]] bool compute_ordinary(const std::array<std::uint64_t, 3>& registers,
                                        ieee754::Result<Storage>& result) {
  constexpr Row row = table.rows[index];
  using F = fp::Golden<row.format>;
  const auto operand = [&](int which) { return static_cast<Storage>(unbox(registers[which], row.format, flen)); };
  const auto is_ordinary = [](Storage number) {
    const int field = ieee754::core::exponent_field(F{}, number);
    return Storage(2 * number) == 0 || (field != 0 && field != F::format.top_exponent_field());
  };
  result = fp::operate<row.fp.operation>(F{}, operand(0), operand(1), operand(2), fp::plain);
  return result.flags <= ieee754::flag::inexact && is_ordinary(result.value) && is_ordinary(operand(0)) &&
         (!row.has('T') || is_ordinary(operand(1))) && (!row.has('R') || is_ordinary(operand(2)));
}

template <std::size_t index, int flen>
Survey survey(const std::uint64_t* operands, std::size_t stride, std::size_t count) {
  constexpr Row row = table.rows[index];
  Survey found;
  for (; found.ordinary < count; ++found.ordinary, operands += stride) {
    const std::array<std::uint64_t, 3> registers{operands[0], row.has('T') ? operands[1] : 0,
                                                 row.has('R') ? operands[2] : 0};
    if constexpr (fp::is_arithmetic(row.fp.operation)) {
      ieee754::Result<ieee754::BitsOf<fp::Golden<row.format>>> result;
      if (!fp::try_usual<index, flen>(registers, result)) [[unlikely]] {
        if (!compute_ordinary<index, flen>(registers, result)) break;
      }
      found.inexact += result.flags != 0;
    } else {
      // A comparison or a choice raises nothing unless it meets a NaN.
      constexpr auto sign = std::uint64_t{1} << (info(row.format).width() - 1);
      constexpr auto infinity = sign - (std::uint64_t{1} << (info(row.format).precision - 1));
      const auto is_nan = [](std::uint64_t image) { return (unbox(image, row.format, flen) & (sign - 1)) > infinity; };
      if (is_nan(registers[0]) || is_nan(registers[1])) break;
    }
  }
  return found;
}

template <std::size_t index, int flen>
constexpr Surveyor surveyor_of_row() {
  constexpr const Row& row = table.rows[index];
  constexpr FpOperation operation = row.fp.operation;
  constexpr bool compares = operation >= FpOperation::minimum_number && operation <= FpOperation::less_equal_quiet;
  if constexpr (row.action == Action::fp && fp::is_usual(row.format, flen) &&
                (fp::is_arithmetic(operation) || compares)) {
    return survey<index, flen>;
  }
  return nullptr;
}

template <int flen>
constexpr auto surveyors = []<std::size_t... index>(std::index_sequence<index...>) {
  return std::array<Surveyor, table.size>{surveyor_of_row<index, flen>()...};
}
(std::make_index_sequence<table.size>{});

}  // namespace

Surveyor surveyor_for(const Instruction& instruction, const Architecture& architecture) {
  if (architecture.q || architecture.zfinx) return nullptr;
  return (architecture.d ? surveyors<64> : surveyors<32>)[static_cast<std::size_t>(instruction.op)];
}

}  // namespace fpusim::isa
