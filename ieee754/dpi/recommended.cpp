// The C side of fpusim_recommended_pkg.sv.
#include <fpusim/recommended.h>

#include <memory>
#include <vector>

#include "ieee754/dpi/words.hpp"

using namespace fpusim::ieee754::dpi;

namespace {

using Words = const std::uint32_t*;

struct Vectors {
  std::vector<fpusim_bits> p;
  std::vector<fpusim_bits> q;
};

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

// Starts new vectors if given none.
void* fpusim_dpi_append(void* vectors, Words p, Words q) {
  auto* own = vectors != nullptr ? static_cast<Vectors*>(vectors) : new Vectors;
  own->p.push_back(load(p));
  own->q.push_back(load(q));
  return own;
}

// Frees the vectors. Returns the flags, or -1 if there is no such reduction.
int fpusim_dpi_reduce(const char* name, void* vectors, Words modes, std::uint32_t* result, long long* scale) {
  const std::unique_ptr<Vectors> own(vectors != nullptr ? static_cast<Vectors*>(vectors) : new Vectors);
  fpusim_env env = load_env(modes);
  fpusim_bits bits{};
  std::int64_t power = 0;
  const bool known = fpusim_reduce(name, own->p.data(), own->q.data(), own->p.size(), &bits, &power, &env);
  store(bits, result);
  *scale = power;
  return known ? env.flags : -1;
}

std::uint8_t fpusim_dpi_with_traps(void* operation, Words a, Words b, Words c, Words modes, std::uint8_t exact,
                                   Words enabled, std::uint32_t* result) {
  fpusim_env env = load_env(modes);
  const fpusim_bits operands[] = {load(a), load(b), load(c)};
  store(fpusim_evaluate_with_traps(static_cast<fpusim_operation*>(operation), operands, exact != 0,
                                   static_cast<std::uint8_t>(*enabled), &env),
        result);
  return env.flags;
}

// `packed` is an attributes_t: the substitute's words, then one with the sets of five flags.
std::uint8_t fpusim_dpi_with_attributes(void* operation, Words a, Words b, Words c, Words modes, std::uint8_t exact,
                                        Words packed, std::uint32_t* result) {
  const std::uint32_t sets = packed[sizeof(fpusim_bits) / sizeof *packed];
  const auto set = [&](int index) { return static_cast<std::uint8_t>(sets >> 5 * index & 31); };
  fpusim_attributes attributes{};
  attributes.raise_no_flag = set(0);
  attributes.substitute = set(1);
  attributes.substitute_xor = set(2);
  attributes.abrupt_underflow = (set(3) & 1) != 0;
  for (fpusim_bits& substitute : attributes.substitutes) substitute = load(packed);
  fpusim_env env = load_env(modes);
  const fpusim_bits operands[] = {load(a), load(b), load(c)};
  store(fpusim_evaluate_with_attributes(static_cast<fpusim_operation*>(operation), operands, exact != 0, &attributes,
                                        &env),
        result);
  return env.flags;
}

}  // extern "C"
#pragma GCC visibility pop
