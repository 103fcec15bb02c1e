// The C side of fpusim_pkg.sv.
#include "ieee754/dpi/words.hpp"

using namespace fpusim::ieee754::dpi;

extern "C" [[gnu::visibility("default")]] void* fpusim_dpi_operation(const char* name) {
  return fpusim_operation_new(name);
}

extern "C" [[gnu::visibility("default")]] std::uint8_t fpusim_dpi_evaluate(void* operation, const std::uint32_t* a,
                                                                           const std::uint32_t* b,
                                                                           const std::uint32_t* c,
                                                                           const std::uint32_t* modes,
                                                                           std::uint8_t exact, std::uint32_t* result) {
  fpusim_env env = load_env(modes);
  const fpusim_bits operands[] = {load(a), load(b), load(c)};
  const fpusim_bits bits = fpusim_evaluate(static_cast<fpusim_operation*>(operation), operands, exact != 0, &env);
  store(bits, result);
  return env.flags;
}
