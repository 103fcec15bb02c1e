#include <fpusim/elementary.hpp>

#include <cstdio>

int main() {
  const auto e = fpusim::ieee754::elementary::parse("f32_exp")->evaluate({0x3f800000}, {});
  std::printf("%08x\n", static_cast<unsigned>(e.value));
}
