// The usual case of an arithmetic row, on the golden library's inline paths. Compile it with fpusim_exact_fp().
#pragma once

#include "ieee754/host/scalar.hpp"
#include "isa/fp_rows.hpp"

namespace fpusim::isa::fp {

constexpr bool is_usual(FpFormat format, int flen) {
  return format == FpFormat::f32 || (format == FpFormat::f64 && flen == 64);
}

// Rounds to nearest. It declines every subnormal operand or result, so it also serves a design that flushes subnormals.
// The host's FPU must have its default modes.
template <std::size_t index, int flen, class Storage>
[[gnu::always_inline]] inline bool try_usual(const std::array<std::uint64_t, 3>& registers,
                                             ieee754::Result<Storage>& result) {
  constexpr Row row = table.rows[index];
  constexpr ieee754::Arithmetic op = arithmetic_of(row.fp.operation);
  using F = Golden<row.format>;
  auto a = static_cast<Storage>(unbox(registers[0], row.format, flen));
  auto b = static_cast<Storage>(unbox(registers[1], row.format, flen));
  auto c = static_cast<Storage>(unbox(registers[2], row.format, flen));
  apply_signs<row.fp.operation>(F{}, a, c);
#ifdef __x86_64__
  namespace host = ieee754::host;
  if (!host::has_avx512) return host::has_avx2 && host::try_error_free<op, F>(a, b, c, plain.rounding, result);
#endif
  return ieee754::try_inline<op, F>(a, b, c, plain, result);
}

}  // namespace fpusim::isa::fp
