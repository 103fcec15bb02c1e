// Arrays of operands and results, and one way to run any typed C function over them.
#pragma once

#include <cstring>
#include <functional>

#include "ieee754/c/bridge.hpp"
#include "ieee754/operation.hpp"
#include "ieee754/tests/operands.hpp"

namespace fpusim::ieee754::test {

// Each element takes the bytes of its C type.
class Columns {
 public:
  Columns(const Operation& operation, std::size_t size, const std::function<Operands()>& draw)
      : result_width_(operation.result_type().width), flags_(size) {
    for (std::vector<Uint128>& column : columns_) column.resize(size);
    for (const Type& type : operation.operand_types()) operand_sizes_.push_back(bytes_for(type.width));
    for (std::size_t at = 0; at < size; ++at) {
      const Operands operands = draw();
      for (std::size_t index = 0; index < operand_sizes_.size(); ++index) {
        std::memcpy(column<char>(index) + at * operand_sizes_[index], &operands[index], operand_sizes_[index]);
      }
    }
  }

  // Reorders each column by itself.
  void shuffle(Random& random) {
    for (std::size_t index = 0; index < operand_sizes_.size(); ++index) {
      switch (operand_sizes_[index]) {
        case 2: shuffle(column<std::uint16_t>(index), random); break;
        case 4: shuffle(column<std::uint32_t>(index), random); break;
        case 8: shuffle(column<std::uint64_t>(index), random); break;
        default: shuffle(column<Uint128>(index), random);
      }
    }
  }

  std::size_t size() const { return flags_.size(); }
  Flags* flags() { return flags_.data(); }

  Operands operands(std::size_t at) {
    Operands operands{};
    for (std::size_t index = 0; index < operand_sizes_.size(); ++index) {
      Uint128 value = 0;
      std::memcpy(&value, column<char>(index) + at * operand_sizes_[index], operand_sizes_[index]);
      operands[index] = value;
    }
    return operands;
  }

  template <class T>
  T* column(std::size_t index) {
    return reinterpret_cast<T*>(columns_[index].data());
  }

  template <class T>
  T* out() {
    return column<T>(3);
  }

  // SoftFloat returns a 32-bit integer in a type that may be wider.
  void set_result_size(std::size_t bytes) { result_size_ = bytes; }

  Result<AnyBits> result(std::size_t at) {
    Uint128 value = 0;
    std::memcpy(&value, out<char>() + at * result_size_, (result_width_ + 7) / 8);
    return {value, flags_[at]};
  }

  bool has_results_of(Columns& other) {
    return flags_ == other.flags_ && std::memcmp(out<char>(), other.out<char>(), size() * result_size_) == 0;
  }

  // So that a function which stores nothing cannot pass on the results of the one before.
  void spoil_results() {
    constexpr Flags impossible = 0xa5;
    std::memset(out<char>(), impossible, size() * result_size_);
    std::fill(flags_.begin(), flags_.end(), impossible);
  }

 private:
  static std::size_t bytes_for(int width) { return std::bit_ceil<std::size_t>((width + 7) / 8); }

  template <class T>
  void shuffle(T* elements, Random& random) const {
    for (std::size_t left = size(); left > 1; --left) std::swap(elements[left - 1], elements[random.below(left)]);
  }

  std::vector<std::size_t> operand_sizes_;
  int result_width_;
  std::size_t result_size_ = 0;
  std::array<std::vector<Uint128>, 4> columns_;
  std::vector<Flags> flags_;
};

using Runner = void (*)(Columns&, const Environment&, bool exact);

inline fpusim_env to_c(const Environment& env) {
  fpusim_env result{};
  std::memcpy(&result, &env, sizeof env);
  return result;
}

// The loop that every scalar function is timed in. A function takes its operands, then what `rest` has.
template <std::size_t Count, class R, class A, class... Parameters, class... Rest>
void call_each(R (*function)(A, Parameters...), Columns& columns, Flags& raised, Rest... rest) {
  const A* a = columns.column<A>(0);
  const A* b = columns.column<A>(1);
  const A* c = columns.column<A>(2);
  R* out = columns.out<R>();
  columns.set_result_size(sizeof(R));
  Flags* flags = columns.flags();
  for (std::size_t at = 0, size = columns.size(); at < size; ++at) {
    raised = 0;
    if constexpr (Count == 1) out[at] = function(a[at], rest...);
    if constexpr (Count == 2) out[at] = function(a[at], b[at], rest...);
    if constexpr (Count == 3) out[at] = function(a[at], b[at], c[at], rest...);
    flags[at] = raised;
  }
}

template <class R, class... Parameters>
[[gnu::noinline]] void run_scalar(R (*function)(Parameters...), Columns& columns, const Environment& env, bool exact) {
  fpusim_env own = to_c(env);
  if constexpr ((std::is_same_v<Parameters, bool> || ...)) {
    call_each<1>(function, columns, own.flags, exact, &own);
  } else {
    call_each<sizeof...(Parameters) - 1>(function, columns, own.flags, &own);
  }
}

template <class A, class... Parameters>
[[gnu::noinline]] void run_array(void (*function)(const A*, Parameters...), Columns& columns, const Environment& env,
                                 bool exact) {
  constexpr std::size_t count = sizeof...(Parameters) - 3;
  using R = std::remove_pointer_t<std::tuple_element_t<count - 1, std::tuple<Parameters...>>>;
  const fpusim_env own = to_c(env);
  columns.set_result_size(sizeof(R));
  const auto call = [&](auto... middle) {
    function(columns.column<A>(0), middle..., columns.out<R>(), columns.flags(), columns.size(), &own);
  };
  if constexpr ((std::is_same_v<Parameters, bool> || ...)) {
    call(exact);
  } else if constexpr (count == 1) {
    call();
  } else if constexpr (count == 2) {
    call(columns.column<A>(1));
  } else {
    call(columns.column<A>(1), columns.column<A>(2));
  }
}

template <auto Function>
void scalar_runner(Columns& columns, const Environment& env, bool exact) {
  run_scalar(Function, columns, env, exact);
}

template <auto Function>
void array_runner(Columns& columns, const Environment& env, bool exact) {
  run_array(Function, columns, env, exact);
}

}  // namespace fpusim::ieee754::test

// clang-format off
// X(name) for each function that TestFloat also has for every one of its formats.
#define FPUSIM_EACH_INTEGER(X, f, i) X(i##_to_##f) X(f##_to_##i) X(f##_to_##i##_r_minMag)
#define FPUSIM_EACH_COMMON(X, f) \
  X(f##_add) X(f##_sub) X(f##_mul) X(f##_div) X(f##_sqrt) X(f##_rem) X(f##_roundToInt) \
  X(f##_eq) X(f##_lt) X(f##_le) X(f##_eq_signaling) X(f##_lt_quiet) X(f##_le_quiet) \
  FPUSIM_EACH_INTEGER(X, f, i32) FPUSIM_EACH_INTEGER(X, f, ui32) \
  FPUSIM_EACH_INTEGER(X, f, i64) FPUSIM_EACH_INTEGER(X, f, ui64)
// clang-format on
