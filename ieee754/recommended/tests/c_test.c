/* Decimal formats, clause 9 and clause 8 from C99, through libfpusim_elementary. */
#include <fpusim/recommended.h>
#include <stdio.h>
#include <string.h>

static int failures;

#define CHECK(condition) ((condition) ? 0 : (++failures, printf("line %d: %s\n", __LINE__, #condition)))

static uint64_t d64(const char* text) {
  fpusim_env env = {0};
  fpusim_bits bits = {{0}};
  CHECK(fpusim_from_text("d64", text, &bits, &env));
  return bits.limbs[0];
}

static void decimal_functions_keep_the_quantum(void) {
  fpusim_env env = {.rounding = FPUSIM_RMM};
  const fpusim_bits price = {{fpusim_d64_quantize(fpusim_d64_mul(d64("0.70"), d64("1.05"), &env), d64("0.01"), &env)}};
  char text[16];
  CHECK(fpusim_to_text("d64", &price, false, 0, text, sizeof text, &env) == 4 && strcmp(text, "0.74") == 0);
  CHECK(env.flags == FPUSIM_INEXACT);
  CHECK(fpusim_to_text("d64", &price, true, 0, text, sizeof text, &env) == 0);
  CHECK(fpusim_d64_to_f32(d64("0.5"), &env) == 0x3f000000);
  CHECK(fpusim_d32_to_i32(fpusim_i64_to_d32(-12345675, &env), true, &env) == -12345680);
  CHECK(fpusim_d128_lt(fpusim_i32_to_d128(1, &env), fpusim_d128_sqrt(fpusim_i32_to_d128(2, &env), &env), &env));

  const uint64_t a[] = {d64("1.0"), d64("1")};
  const uint64_t b[] = {d64("4"), d64("0")};
  uint64_t out[2];
  uint8_t flags[2];
  fpusim_d64_div_n(a, b, out, flags, 2, &env);
  CHECK(out[0] == d64("0.25") && flags[0] == 0 && out[1] == d64("inf") && flags[1] == FPUSIM_DIVIDE_BY_ZERO);
}

static fpusim_bits count_and_wrap(const fpusim_exception* exception, void* context) {
  *(unsigned*)context = *(unsigned*)context << 8 | exception->cause;
  return exception->has_wrapped ? exception->wrapped : exception->default_result;
}

static void handlers_see_traps_and_records(void) {
  unsigned causes = 0;
  const fpusim_attributes attributes = {
      .record = FPUSIM_INEXACT, .trap = FPUSIM_OVERFLOW, .handler = count_and_wrap, .context = &causes};
  fpusim_operation* divide = fpusim_operation_new("d64_div");
  const fpusim_bits operands[] = {{{d64("1e300")}}, {{d64("3e-300")}}};
  fpusim_env env = {0};
  CHECK(fpusim_evaluate_with_attributes(divide, operands, false, &attributes, &env).limbs[0] ==
        d64("3.333333333333333e23"));
  CHECK(causes == (FPUSIM_OVERFLOW << 8 | FPUSIM_INEXACT) && env.flags == FPUSIM_INEXACT);
  fpusim_operation_free(divide);
}

static void clause_9_is_had_by_name(void) {
  fpusim_env env = {0};
  const fpusim_bits p[] = {{{0x40400000}}, {{0x40800000}}}; /* 3 and 4 */
  fpusim_bits out = {{0}};
  fpusim_operation* hypot = fpusim_operation_new("f32_hypot");
  CHECK(hypot != NULL && fpusim_evaluate(hypot, p, false, &env).limbs[0] == 0x40a00000);
  fpusim_operation_free(hypot);
  CHECK(fpusim_reduce("f32_dot", p, p, 2, &out, NULL, &env) && out.limbs[0] == 0x41c80000);
  CHECK(!fpusim_reduce("f32_dot", p, NULL, 2, &out, NULL, &env));
  CHECK(!fpusim_reduce("f32_scaledProd", p, NULL, 2, &out, NULL, &env));
  CHECK(!fpusim_reduce("d32_sum", p, NULL, 2, &out, NULL, &env));
}

int main(void) {
  decimal_functions_keep_the_quantum();
  handlers_see_traps_and_records();
  clause_9_is_had_by_name();
  return failures != 0;
}
