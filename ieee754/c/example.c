/* cc example.c $(pkg-config --cflags --libs fpusim) */
#include <fpusim/fpusim.h>
#include <inttypes.h>
#include <stdio.h>

int main(void) {
  fpusim_env env = {0};
  env.rounding = FPUSIM_RUP;
  const uint64_t third = fpusim_f64_div(0x3ff0000000000000, 0x4008000000000000, &env);
  printf("1/3 is %016" PRIx64 ", flags %02x\n", third, env.flags);

  const uint32_t squares[2] = {0x40800000, 0xbf800000};
  uint32_t roots[2];
  uint8_t flags[2];
  fpusim_f32_sqrt_n(squares, roots, flags, 2, &env);
  printf("roots %08" PRIx32 " %08" PRIx32 ", flags %02x %02x\n", roots[0], roots[1], flags[0], flags[1]);

  fpusim_operation* multiply = fpusim_operation_new("e6m9_mul");
  fpusim_bits operands[2];
  if (!multiply || !fpusim_from_text("e6m9", "0.1", &operands[0], &env) ||
      !fpusim_from_text("e6m9", "0x1.8p1", &operands[1], &env)) {
    return 1;
  }
  const fpusim_bits product = fpusim_evaluate(multiply, operands, false, &env);
  char text[32];
  fpusim_to_text("e6m9", &product, false, 0, text, sizeof text, &env);
  printf("0.1 * 3 in %d bits is %s\n", fpusim_result_width(multiply), text);
  fpusim_operation_free(multiply);
  return 0;
}
