// The C side of fpusim_pkg.sv. A packed vector arrives as 32-bit words, lowest first, so svdpi.h is not needed.
#include <fpusim/fpusim.h>

#include <cstdint>
#include <cstring>

namespace {

fpusim_bits load(const std::uint32_t* words) {
  fpusim_bits bits;
  std::memcpy(&bits, words, sizeof bits);
  return bits;
}

}  // namespace

extern "C" [[gnu::visibility("default")]] void* fpusim_dpi_operation(const char* name) {
  return fpusim_operation_new(name);
}

extern "C" [[gnu::visibility("default")]] std::uint8_t fpusim_dpi_evaluate(void* operation, const std::uint32_t* a,
                                                                           const std::uint32_t* b,
                                                                           const std::uint32_t* c,
                                                                           const std::uint32_t* modes,
                                                                           std::uint8_t exact, std::uint32_t* result) {
  fpusim_env env{};
  std::memcpy(&env, modes, offsetof(fpusim_env, flags));
  const fpusim_bits operands[] = {load(a), load(b), load(c)};
  const fpusim_bits bits = fpusim_evaluate(static_cast<fpusim_operation*>(operation), operands, exact != 0, &env);
  std::memcpy(result, &bits, sizeof bits);
  return env.flags;
}
