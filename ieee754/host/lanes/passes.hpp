// The loops of one instruction set over vectors. Each copies its batch and its rules, so that the compiler knows that
// no store changes them.
#pragma once

#include "ieee754/host/lanes/arithmetic.hpp"

namespace fpusim::ieee754::host::lanes {

// Where some vectors start in their arrays. The capacity keeps all that their passes need within 10 KiB.
template <class Isa>
struct Places {
  static constexpr std::size_t capacity = 1024 / sizeof(typename Isa::Words);

  std::size_t count = 0;
  std::size_t starts[capacity];
};

// Gives `step` the vectors from element `at` to `end`, and adds those that it declines to `hard`. Returns where it
// stopped, which is early if `hard` is full. The operands have the type In, and the results Out.
template <class Out, class In, int Operands, class Isa, class Step>
[[gnu::noinline]] std::size_t sift(const Batch& arrays, std::size_t at, std::size_t end, const Rules& given,
                                   Places<Isa>& hard, Step step) {
  const Batch batch = arrays;
  const Rules rules = given;
  for (; at < end; at += Isa::count) {
    const auto operand = [&](int index) { return load_at<Isa, In>(batch.operands[index < Operands ? index : 0], at); };
    if (Encoded<Isa> result; step(operand, rules, result)) [[likely]] {
      store_at<Out>(batch, at, result);
    } else {
      hard.starts[hard.count++] = at;
      if (hard.count == hard.capacity) return at + Isa::count;
    }
  }
  return at;
}

// Stores `step(index, rules)` at each place.
template <class Out, class Isa, class Step>
[[gnu::always_inline]] inline void store_each(const Batch& arrays, const Places<Isa>& places, const Rules& given,
                                              Step step) {
  const Batch batch = arrays;
  const Rules rules = given;
  for (std::size_t index = 0, count = places.count; index < count; ++index) {
    store_at<Out>(batch, places.starts[index], step(index, rules));
  }
}

// Arithmetic on any operands takes three passes. Each fits the registers, is short enough for the CPU to overlap its
// iterations, and is compiled once for all the operations or formats that share it.
template <class Isa>
class Passes {
 public:
  template <Arithmetic Op, class F>
  void run(const Batch& batch, const Places<Isa>& places, const Rules& rules) {
    constexpr int operands = operand_count(Op);
    for (int index = 0; index < operands; ++index)
      unpack_all<F>(batch.operands[index], places, rules, operands_[index]);
    compute_all<Op>(places.count, rules);
    pack_all<F, Op == Arithmetic::square_root ? flag::inexact : any_rounding_flag>(batch, places, rules);
  }

 private:
  template <class F>
  [[gnu::noinline]] static void unpack_all(const void* array, const Places<Isa>& places, const Rules& given,
                                           Number<Isa>* numbers) {
    const Rules rules = given;
    for (std::size_t index = 0, count = places.count; index < count; ++index) {
      numbers[index] = unpack<F, Isa>(load_at<Isa, BitsOf<F>>(array, places.starts[index]), rules);
    }
  }

  template <Arithmetic Op>
  [[gnu::noinline]] void compute_all(std::size_t count, const Rules& given) {
    const Rules rules = given;
    for (std::size_t index = 0; index < count; ++index) {
      results_[index] = compute<Op>(operands_[0][index], operands_[1][index], operands_[2][index], rules);
    }
  }

  template <class F, Flags Possible>
  [[gnu::noinline]] void pack_all(const Batch& batch, const Places<Isa>& places, const Rules& rules) const {
    store_each<BitsOf<F>>(batch, places, rules, [this](std::size_t index, const Rules& own) {
      return pack<F, Possible>(results_[index], own);
    });
  }

  Number<Isa> operands_[3][Places<Isa>::capacity];
  Unrounded<Isa> results_[Places<Isa>::capacity];
};

}  // namespace fpusim::ieee754::host::lanes
