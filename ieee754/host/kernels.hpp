// The array code that is compiled for particular instruction sets.
#pragma once

#include <cstddef>

#include "ieee754/host/cpu.hpp"

namespace fpusim::ieee754 {

// Operands that the operation does not have are ignored. `out` may be an operand, and `flags` may be null.
template <class Word>
struct Arrays {
  const Word* a = nullptr;
  const Word* b = nullptr;
  const Word* c = nullptr;
  Word* out = nullptr;
  Flags* flags = nullptr;
};

namespace host {

// For the lanes that a kernel declines.
template <class Word>
using Scalar = Result<Word> (*)(Word, Word, Word, const Environment&);

template <class Word>
using Kernel = std::size_t (*)(const Arrays<Word>&, std::size_t, const Environment&, Scalar<Word>);

template <class Word>
using Kernels = std::array<Kernel<Word>, 6>;

struct KernelSet {
  Kernels<std::uint32_t> binary32;
  Kernels<std::uint64_t> binary64;

  const auto& of(Binary32) const { return binary32; }
  const auto& of(Binary64) const { return binary64; }
};

extern const KernelSet avx2_kernels;
extern const KernelSet avx512_kernels;

}  // namespace host
}  // namespace fpusim::ieee754
