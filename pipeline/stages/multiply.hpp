// With a late addend the multiplier tree has a stage of its own, ahead of the six, and its rows travel beside the
// payload as far as align. The addend is put into this stage's registers in the cycle that it is written.
#pragma once

#include "pipeline/stages/align.hpp"

namespace fpusim::pipeline {

template <class F, class Main>
struct WithProduct {
  Main main;
  Rows<F> product;
  FPUSIM_FIELDS(main, product)
};

template <class F>
using Multiplied = WithProduct<F, SliceInput<F::width>>;

template <class F>
constexpr Multiplied<F> multiply(const SliceInput<F::width>& in, const Settings& settings) {
  const Unpacked<F> factors = unpack<F>(in, settings);
  Multiplied<F> out{in, multiplier_tree<F>(factors.a, factors.b)};
  out.main.variant = {};  // by the last register, the wait is over
  return out;
}

template <class F>
constexpr void set_addend(Multiplied<F>& waiting, isa::Value value, bool boxed) {
  waiting.main.c = typename F::Word{value};
  waiting.main.boxed = concat(bit(boxed), Bits<2>{waiting.main.boxed});
}

template <class F>
constexpr WithProduct<F, Unpacked<F>> unpack_late(const Multiplied<F>& in, const Settings& settings) {
  return {unpack<F>(in.main, settings), in.product};
}

template <class F>
constexpr Aligned<F> align_late(const WithProduct<F, Unpacked<F>>& in) {
  return align_beside<F>(in.main, in.product);
}

}  // namespace fpusim::pipeline
