// The stages of each kind of slice, for any format.
#pragma once

#include "pipeline/design/cuts.hpp"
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

// The number of registers after each stage of the rounder.
struct RounderCuts {
  int count;  // inside normalize
  int normalize;
  int round;
  int flag;
};

constexpr RounderCuts cuts_after_sum(int latency) {
  return {cut::count.registers(latency), cut::normalize.registers(latency), cut::round.registers(latency),
          cut::flag.registers(latency)};
}

template <int MaxShift, class F, int Width>
void rounder(Chain<Unrounded<F, Width>> chain, const RounderCuts& cuts) {
  chain.template first_half<count<F, Width, MaxShift>>("normalize.count", cuts.count)
      .template then<shift<F, Width, MaxShift>>("normalize", cuts.normalize)
      .template then<round<F>>("round", cuts.round)
      .template then<flag<F>>("flag", cuts.flag)
      .end();
}

template <class F>
Chain<Aligned<F>> multiply_add_front(SliceDescription& slice, int latency, int addend_delay) {
  const auto operands = begin<F::width>(slice);
  if (addend_delay == 0) {
    return operands.template then<unpack<F>>("unpack", cut::unpack.registers(latency))
        .template then<align<F>>("align", cut::align.registers(latency));
  }
  slice.set_addend = [](PayloadStorage& waiting, isa::Value value, bool boxed) {
    set_addend<F>(payload_in<Multiplied<F>>(waiting), value, boxed);
  };
  return operands.template then<multiply<F>>("multiply", addend_delay)
      .template then<unpack_late<F>>("unpack", cut::unpack.registers(latency))
      .template then<align_late<F>>("align", cut::align.registers(latency));
}

template <class F>
void multiply_add_slice(SliceDescription& slice, int latency, int addend_delay) {
  latency -= addend_delay;
  const auto sum = multiply_add_front<F>(slice, latency, addend_delay)
                       .template first_half<compress<F>>("multiply_add.compress", cut::compress.registers(latency))
                       .template then<add<F>>("multiply_add", cut::sum.registers(latency));
  rounder<frame_width<F> - 1>(sum, cuts_after_sum(latency));
}

template <class F>
void add_slice(SliceDescription& slice, int latency) {
  const auto sum =
      begin<F::width>(slice)
          .template then<add_unpack<F>>("unpack", cut::unpack.registers(latency))
          .template then<add_align<F>>("align", cut::align.registers(latency))
          .template then<add_terms<F>>("add", cut::compress.registers(latency) + cut::sum.registers(latency));
  rounder<sum_width<F> - 1>(sum, cuts_after_sum(latency));
}

template <class F>
void divide_slice(SliceDescription& slice) {
  const auto quotient = begin<F::width>(slice)
                            .template then<divide_unpack<F>>("divide", 1)
                            .template repeat<divide_step<F>, divide_done<F>, divide_finish<F>>("divide.finish")
                            .template then<denormalize<F, fraction_width<F>>>("denormalize", 1);
  rounder<1>(quotient, {.count = 0, .normalize = 0, .round = 1, .flag = 0});
}

// Width is that of the widest source.
template <class F, int Width>
void to_float_slice(SliceDescription& slice, int latency) {
  if constexpr (Width >= F::width) {
    const auto exact =
        begin<Width>(slice)
            .template then<convert_unpack<F, Width>>("convert_unpack", cut::convert_unpack.registers(latency))
            .template then<denormalize<F, Width>>("denormalize", cut::convert_denormalize.registers(latency));
    rounder<Width - 1>(exact, {0, cut::convert_normalize.registers(latency), cut::convert_round.registers(latency),
                               cut::convert_flag.registers(latency)});
  }
}

template <class F>
void to_integer_slice(SliceDescription& slice, int latency) {
  begin<F::width>(slice)
      .template then<integral<F>>("integral", cut::integral.registers(latency))
      .template then<to_integer<F>>("to_integer", cut::to_integer.registers(latency))
      .end();
}

template <class F>
void misc_slice(SliceDescription& slice, int latency) {
  begin<F::width>(slice).template then<misc<F>>("misc", cut::misc.registers(latency)).end();
}

}  // namespace fpusim::pipeline
