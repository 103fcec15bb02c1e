// The kernels of one instruction set, and the table of them.
#pragma once

#include <utility>

#include "ieee754/host/lanes/convert.hpp"
#include "ieee754/host/lanes/passes.hpp"
#include "ieee754/host/lanes/tame.hpp"

namespace fpusim::ieee754::host::lanes {

// Adds the vectors from element `at` on until `places` is full, and returns where it stopped.
template <class Isa>
[[gnu::noinline]] std::size_t list_all(std::size_t at, std::size_t end, Places<Isa>& places) {
  std::size_t count = places.count;
  for (; at < end && count < places.capacity; at += Isa::count) places.starts[count++] = at;
  places.count = count;
  return at;
}

// Runs the whole vectors of a batch, and returns how many elements those were. `tame` is called as sift() is, and
// `general` with the places that it declined.
template <class Isa>
[[gnu::always_inline]] inline std::size_t run_both_ways(const Batch& batch, const auto& tame, const auto& general) {
  // Where half of the vectors are hard, trying the short way costs more in mispredicted branches than it saves. It is
  // then left out for a number of rounds.
  constexpr std::size_t crowded = 2 * Places<Isa>::capacity * Isa::count;
  constexpr int pause = 15;
  const std::size_t end = batch.size - batch.size % Isa::count;
  Places<Isa> hard;
  int paused = 0;
  for (std::size_t at = 0; at < end; hard.count = 0) {
    const std::size_t start = at;
    if (paused > 0) {
      at = list_all(start, end, hard);
      --paused;
    } else {
      at = tame(start, end, hard);
      if (at - start < crowded) paused = pause;
    }
    if (hard.count != 0) general(hard);
  }
  return end;
}

template <Arithmetic Op, class F, class Isa>
std::size_t compute_batch(const Batch& batch, const Rules& rules) {
  const auto tame = [&](std::size_t at, std::size_t end, Places<Isa>& hard) {
    if constexpr (std::is_same_v<F, typename Isa::Native>) {
      constexpr int operands = operand_count(Op);
      return sift<BitsOf<F>, BitsOf<F>, operands>(
          batch, at, end, rules, hard, [](auto operand, const Rules& own, auto& result) {
            return try_compute<Op>(operand(0), operand(1), operand(2), own.rounding, result);
          });
    } else {
      return list_all(at, end, hard);
    }
  };
  Passes<Isa> passes;
  return run_both_ways<Isa>(batch, tame,
                            [&](const Places<Isa>& hard) { passes.template run<Op, F>(batch, hard, rules); });
}

template <class To, class From, class Isa>
std::size_t convert_batch(const Batch& batch, const Rules& rules) {
  using Out = Unsigned<width_of<To>>;
  using In = Unsigned<width_of<From>>;
  const auto tame = [&](std::size_t at, std::size_t end, Places<Isa>& hard) {
    return sift<Out, In, 1>(batch, at, end, rules, hard, [](auto operand, const Rules& own, auto& result) {
      if constexpr (std::is_integral_v<From>) {
        result = from_integer<To, From, Isa>(operand(0), own);
      } else if constexpr (std::is_integral_v<To>) {
        result = to_integer<To, From, Isa>(operand(0), own);
      } else {
        return try_convert<To, From>(operand(0), own, result);
      }
      return true;
    });
  };
  if constexpr (std::is_integral_v<From> || std::is_integral_v<To>) {
    Places<Isa> none;  // these have one way for all operands
    return tame(0, batch.size - batch.size % Isa::count, none);
  } else {
    return run_both_ways<Isa>(batch, tame, [&, a = batch.operands[0]](const Places<Isa>& hard) {
      store_each<Out>(batch, hard, rules, [&](std::size_t index, const Rules& own) {
        return convert<To, From, Isa>(load_at<Isa, In>(a, hard.starts[index]), own);
      });
    });
  }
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
