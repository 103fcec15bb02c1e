// The stages of each kind of slice, for any format.
#pragma once

#include "pipeline/stages/adder.hpp"
#include "pipeline/stages/chain.hpp"
#include "pipeline/stages/convert_unpack.hpp"
#include "pipeline/stages/divide.hpp"
#include "pipeline/stages/flag.hpp"
#include "pipeline/stages/misc.hpp"
#include "pipeline/stages/multiply.hpp"
#include "pipeline/stages/multiply_add.hpp"
#include "pipeline/stages/to_integer.hpp"

namespace fpusim::pipeline {

template <int MaxShift, class F, int Width>
void rounder(Chain<Unrounded<F, Width>> chain, const RounderCuts& cuts) {
  chain.template first_half<count<F, Width, MaxShift>>("normalize.count", cuts.count)
      .template then<shift<F, Width, MaxShift>>("normalize", cuts.normalize)
      .template then<round<F>>("round", cuts.round)
      .template then<flag<F>>("flag", cuts.flag)
      .end();
}

template <class F>
Chain<Aligned<F>> multiply_add_front(SliceDescription& slice, const MultiplyAddCuts& cuts, int addend_delay) {
  const auto operands = begin<F::width>(slice);
  if (addend_delay == 0) {
    return operands.template then<unpack<F>>("unpack", cuts.unpack).template then<align<F>>("align", cuts.align);
  }
  slice.set_addend = [](PayloadStorage& waiting, isa::Value value, bool boxed) {
    set_addend<F>(payload_in<Multiplied<F>>(waiting), value, boxed);
  };
  return operands.template then<multiply<F>>("multiply", addend_delay)
      .template then<unpack_late<F>>("unpack", cuts.unpack)
      .template then<align_late<F>>("align", cuts.align);
}

template <class F>
void multiply_add_slice(SliceDescription& slice, int latency, int addend_delay) {
  const MultiplyAddCuts cuts{latency - addend_delay};
  const auto sum = multiply_add_front<F>(slice, cuts, addend_delay)
                       .template first_half<compress<F>>("multiply_add.compress", cuts.compress)
                       .template then<add<F>>("multiply_add", cuts.multiply_add);
  rounder<frame_width<F> - 1>(sum, cuts.rounder);
}

template <class F>
void add_slice(SliceDescription& slice, int latency) {
  const MultiplyAddCuts cuts{latency};
  const auto sum = begin<F::width>(slice)
                       .template then<add_unpack<F>>("unpack", cuts.unpack)
                       .template then<add_align<F>>("align", cuts.align)
                       .template then<add_terms<F>>("add", cuts.compress + cuts.multiply_add);
  rounder<sum_width<F> - 1>(sum, cuts.rounder);
}

template <class F>
void divide_slice(SliceDescription& slice) {
  const auto quotient = begin<F::width>(slice)
                            .template then<divide_unpack<F>>("divide", 1)
                            .template repeat<divide_step<F>, divide_done<F>, divide_finish<F>>("divide.finish")
                            .template then<denormalize<F, fraction_width<F>>>("denormalize", 1);
  rounder<1>(quotient, divide_cuts);
}

// Width is that of the widest source.
template <class F, int Width>
void to_float_slice(SliceDescription& slice, int latency) {
  if constexpr (Width >= F::width) {
    const ToFloatCuts cuts{latency};
    const auto exact = begin<Width>(slice)
                           .template then<convert_unpack<F, Width>>("convert_unpack", cuts.convert_unpack)
                           .template then<denormalize<F, Width>>("denormalize", cuts.denormalize);
    rounder<Width - 1>(exact, cuts.rounder);
  }
}

template <class F>
void to_integer_slice(SliceDescription& slice, int latency) {
  const ToIntegerCuts cuts{latency};
  begin<F::width>(slice)
      .template then<integral<F>>("integral", cuts.integral)
      .template then<to_integer<F>>("to_integer", cuts.to_integer)
      .end();
}

template <class F>
void misc_slice(SliceDescription& slice, int latency) {
  begin<F::width>(slice).template then<misc<F>>("misc", latency - 1).end();
}

}  // namespace fpusim::pipeline
