// The loops over arrays, and the table of them for one instruction set.
#pragma once

#include "ieee754/host/lanes/arithmetic.hpp"
#include "ieee754/host/lanes/convert.hpp"
#include "ieee754/host/lanes/tame.hpp"

namespace fpusim::ieee754::host::lanes {

// Arithmetic on any operands goes through a stretch of vectors in three passes. Each pass fits the registers, is short
// enough for the CPU to overlap its iterations, and is compiled once for all the operations or formats that share it.
// A pass copies its rules, so that the compiler knows that no store changes them.
template <class Isa>
class Stretch {
 public:
  // In vectors. The passes then work in 10 KiB.
  static constexpr std::size_t longest = 1024 / sizeof(typename Isa::Words);

  template <Arithmetic Op, class F>
  void run(const Batch& batch, std::size_t at, std::size_t vectors, const Rules& rules) {
    constexpr int operands = operand_count(Op);
    for (int index = 0; index < operands; ++index) {
      unpack_all<F>(batch.operands[index], at, vectors, rules, operands_[index]);
    }
    compute_all<Op>(vectors, rules);
    pack_all<F, Op == Arithmetic::square_root ? flag::inexact : any_rounding_flag>(batch, at, vectors, rules);
  }

 private:
  template <class F>
  [[gnu::noinline]] static void unpack_all(const void* array, std::size_t at, std::size_t vectors, const Rules& given,
                                           Number<Isa>* numbers) {
    const Rules rules = given;
    for (std::size_t index = 0; index < vectors; ++index, at += Isa::count) {
      numbers[index] = unpack<F, Isa>(load_at<Isa, BitsOf<F>>(array, at), rules);
    }
  }

  template <Arithmetic Op>
  [[gnu::noinline]] void compute_all(std::size_t vectors, const Rules& given) {
    const Rules rules = given;
    for (std::size_t index = 0; index < vectors; ++index) {
      results_[index] = compute<Op>(operands_[0][index], operands_[1][index], operands_[2][index], rules);
    }
  }

  template <class F, Flags Possible>
  [[gnu::noinline]] void pack_all(const Batch& arrays, std::size_t at, std::size_t vectors, const Rules& given) const {
    const Batch batch = arrays;
    const Rules rules = given;
    for (std::size_t index = 0; index < vectors; ++index, at += Isa::count) {
      store_at<BitsOf<F>>(batch, at, pack<F, Possible>(results_[index], rules));
    }
  }

  Number<Isa> operands_[3][longest];
  Unrounded<Isa> results_[longest];
};

template <Arithmetic Op, class F, class Isa>
std::size_t compute_batch(const Batch& arrays, const Rules& rules) {
  constexpr bool may_be_tame = std::is_same_v<F, typename Isa::Native>;
  constexpr std::size_t longest = Stretch<Isa>::longest;
  Batch batch = arrays;
  batch.size -= batch.size % Isa::count;
  Stretch<Isa> stretch;
  std::size_t vectors = may_be_tame ? 1 : longest;
  for (std::size_t at = 0; at < batch.size; at += vectors * Isa::count) {
    if constexpr (may_be_tame) {
      const std::size_t start = at;
      at = Tame<Op, Isa>::run(batch, at, rules.rounding);
      if (at == batch.size) break;
      // Each change of path is a mispredicted branch. So a stretch is short while hard operands are rare, and grows
      // while they keep coming.
      constexpr std::size_t worth_a_change = 8 * Isa::count;
      vectors = at - start >= worth_a_change ? 1 : (4 * vectors < longest ? 4 * vectors : longest);
    }
    if (const std::size_t left = (batch.size - at) / Isa::count; left < vectors) vectors = left;
    stretch.template run<Op, F>(batch, at, vectors, rules);
  }
  return batch.size;
}

// T is a format or an integer type.
template <class T>
inline constexpr int width_of = bits_in<T>;
template <Format Value>
inline constexpr int width_of<Fixed<Value>> = Value.width();

template <class To, class From, class Isa>
std::size_t convert_batch(const Batch& arrays, const Rules& given) {
  const Batch batch = arrays;
  const Rules rules = given;
  const std::size_t size = batch.size - batch.size % Isa::count;
  using Out = Unsigned<width_of<To>>;
  for (std::size_t at = 0; at < size; at += Isa::count) {
    const auto a = load_at<Isa, Unsigned<width_of<From>>>(batch.operands[0], at);
    if constexpr (std::is_integral_v<From>) {
      store_at<Out>(batch, at, from_integer<To, From, Isa>(a, rules));
    } else if constexpr (std::is_integral_v<To>) {
      store_at<Out>(batch, at, to_integer<To, From, Isa>(a, rules));
    } else {
      store_at<Out>(batch, at, convert<To, From, Isa>(a, rules));
    }
  }
  return size;
}

// `Floats` and `Doubles` are the instruction set with each kind of lane.
template <class Floats, class Doubles>
class Table {
 public:
  static consteval KernelSet kernels() {
    KernelSet set;
    add_formats<Binary16, Bfloat16, Binary32, Binary64>(set);
    return set;
  }

 private:
  template <class... Types>
  using IsaFor = std::conditional_t<((width_of<Types> <= Floats::width) && ...), Floats, Doubles>;

  template <class T>
  static constexpr int index = static_cast<int>(element_of<T>);

  template <class... Formats>
  static constexpr void add_formats(KernelSet& set) {
    (add_arithmetic<Formats>(set, std::make_integer_sequence<int, KernelSet::operations>{}), ...);
    (add_conversions<Formats, Formats...>(set), ...);
    (add_conversions<Formats, std::int32_t, std::uint32_t, std::int64_t, std::uint64_t>(set), ...);
  }

  template <class F, int... Op>
  static constexpr void add_arithmetic(KernelSet& set, std::integer_sequence<int, Op...>) {
    ((set.arithmetic[index<F>][Op] = compute_batch<static_cast<Arithmetic>(Op), F, IsaFor<F>>), ...);
  }

  template <class F, class... Others>
  static constexpr void add_conversions(KernelSet& set) {
    ((set.conversions[index<F>][index<Others>] = convert_batch<F, Others, IsaFor<F, Others>>), ...);
    ((set.conversions[index<Others>][index<F>] = convert_batch<Others, F, IsaFor<F, Others>>), ...);
  }
};

}  // namespace fpusim::ieee754::host::lanes
