#include <cstdio>
#include <fpusim/ieee754.hpp>

int main() {
  using namespace fpusim::ieee754;
  const auto third = divide(binary32, 0x3f800000, 0x40400000, {.rounding = Rounding::down});
  std::puts(to_shortest(*parse_format("f32"), third.value).c_str());
}
