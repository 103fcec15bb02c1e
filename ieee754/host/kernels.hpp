// The way into the array code that is compiled for particular instruction sets.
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

// The types that have vector code, and `other` for all the rest.
enum class Element : std::uint8_t { f16, bf16, f32, f64, i32, ui32, i64, ui64, other };

// T is a format or an integer type.
template <class T>
inline constexpr Element element_of = [] {
  if (std::is_same_v<T, Binary16>) return Element::f16;
  if (std::is_same_v<T, Bfloat16>) return Element::bf16;
  if (std::is_same_v<T, Binary32>) return Element::f32;
  if (std::is_same_v<T, Binary64>) return Element::f64;
  if (std::is_integral_v<T> && sizeof(T) == 4) return std::is_signed_v<T> ? Element::i32 : Element::ui32;
  if (std::is_integral_v<T> && sizeof(T) == 8) return std::is_signed_v<T> ? Element::i64 : Element::ui64;
  return Element::other;
}();

// The arrays of one call, without their types.
struct Batch {
  const void* operands[3] = {};
  void* out = nullptr;
  Flags* flags = nullptr;
  std::size_t size = 0;
};

// Scalar code is quicker for fewer elements.
inline constexpr std::size_t worth_vectors = 8;

// These compute the whole vectors at the start of a batch, and return how many elements those were. That is none if the
// types, the CPU or the environment rule vectors out.
std::size_t compute_vectors(Arithmetic operation, Element format, const Batch& batch, const Environment& env);
std::size_t convert_vectors(Element to, Element from, const Batch& batch, bool exact, const Environment& env);

}  // namespace host
}  // namespace fpusim::ieee754
