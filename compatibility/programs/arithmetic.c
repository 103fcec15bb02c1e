/* The C interface, as the release's library.md, decimal.md and recommended.md describe it. */
#include <fpusim/fpusim.h>
#include <fpusim/recommended.h>
#include <stdio.h>

static fpusim_env env;

static void show(const char* what, uint64_t value) {
  printf("%s %llx, flags %02x\n", what, (unsigned long long)value, env.flags);
  env.flags = 0;
}

static void typed_functions(void) {
  const uint64_t a[2] = {0x3ff0000000000000, 0x7fefffffffffffff};
  const fpusim_bits128 two = {.low = 0, .high = 0x4000000000000000};
  uint64_t out[2];
  uint8_t flags[2];
  show("f64_div", fpusim_f64_div(a[0], 0x4008000000000000, &env));
  show("f64_to_i32", (uint64_t)fpusim_f64_to_i32(0x4004000000000000, true, &env));
  show("bf16_mulAdd", fpusim_bf16_mulAdd(0x3fc1, 0x3fc1, 0x3f80, &env));
  show("f16_lt", fpusim_f16_lt(0x7e00, 0, &env));
  show("f128_sqrt", fpusim_f128_sqrt(two, &env).low);
  show("f128_to_extF80", fpusim_f128_to_extF80(two, &env).high);
  show("d64_quantize", fpusim_d64_quantize(0x316000000000087f, 0x3180000000000001, &env));
  fpusim_f64_add_n(a, a, out, flags, 2, &env);
  printf("f64_add_n %llx %02x\n", (unsigned long long)out[1], flags[1]);
}

static void by_name(void) {
  fpusim_operation* divide = fpusim_operation_new("e6m9_div");
  fpusim_operation* exponential = fpusim_operation_new("f32_exp");
  fpusim_bits operands[2] = {{.limbs = {0x3f800000}}};
  char text[32];
  if (exponential) show("f32_exp", fpusim_evaluate(exponential, operands, false, &env).limbs[0]);
  fpusim_from_text("e6m9", "0.1", &operands[0], &env);
  fpusim_from_text("e6m9", "3", &operands[1], &env);
  operands[0] = fpusim_evaluate(divide, operands, false, &env);
  fpusim_to_text("e6m9", &operands[0], false, 0, text, sizeof text, &env);
  show(text, operands[0].limbs[0]);
  printf("widths %d %d %d\n", fpusim_operand_count(divide), fpusim_operand_width(divide, 1),
         fpusim_result_width(divide));
  fpusim_operation_free(divide);
}

static fpusim_bits wrap(const fpusim_exception* exception, void* context) {
  printf("%s: cause %x of %x\n", (const char*)context, exception->cause, exception->signaled);
  return exception->has_wrapped ? exception->wrapped : exception->default_result;
}

static void recommended(void) {
  fpusim_operation* multiply = fpusim_operation_new("f32_mul");
  const fpusim_bits large[2] = {{{0x71800000}}, {{0x71800000}}};
  const fpusim_attributes attributes = {.trap = FPUSIM_OVERFLOW, .handler = wrap, .context = "handler"};
  fpusim_bits product;
  int64_t scale;
  fpusim_reduce("f32_scaledProd", large, NULL, 2, &product, &scale, &env);
  show("scale", (uint64_t)scale);
  show("with traps", fpusim_evaluate_with_traps(multiply, large, false, FPUSIM_OVERFLOW, &env).limbs[0]);
  show("with attributes", fpusim_evaluate_with_attributes(multiply, large, false, &attributes, &env).limbs[0]);
  fpusim_operation_free(multiply);
}

/* A program that is not rebuilt relies on these numbers. */
#define AT(type, field) printf(" %d", (int)offsetof(type, field))
static void layout(void) {
  const int constants[] = {FPUSIM_RNE,
                           FPUSIM_RTZ,
                           FPUSIM_RDN,
                           FPUSIM_RUP,
                           FPUSIM_RMM,
                           FPUSIM_ROD,
                           FPUSIM_RISCV,
                           FPUSIM_X86,
                           FPUSIM_ARM,
                           FPUSIM_TININESS_OF_PROFILE,
                           FPUSIM_TININESS_BEFORE,
                           FPUSIM_TININESS_AFTER,
                           FPUSIM_X87_EXTENDED,
                           FPUSIM_X87_BINARY64,
                           FPUSIM_X87_BINARY32,
                           FPUSIM_PATHS_FASTEST,
                           FPUSIM_PATHS_AVX2,
                           FPUSIM_PATHS_INTEGER,
                           FPUSIM_INEXACT,
                           FPUSIM_UNDERFLOW,
                           FPUSIM_OVERFLOW,
                           FPUSIM_DIVIDE_BY_ZERO,
                           FPUSIM_INVALID};
  printf("constants");
  for (size_t i = 0; i < sizeof constants / sizeof *constants; ++i) printf(" %d", constants[i]);
  printf("\nsizes %zu %zu %zu\noffsets", sizeof(fpusim_env), sizeof(fpusim_bits), sizeof(fpusim_attributes));
  AT(fpusim_env, rounding);
  AT(fpusim_env, profile);
  AT(fpusim_env, tininess);
  AT(fpusim_env, x87_precision);
  AT(fpusim_env, paths);
  AT(fpusim_env, flush_to_zero);
  AT(fpusim_env, denormals_are_zero);
  AT(fpusim_env, default_nan);
  AT(fpusim_env, flags);
  AT(fpusim_attributes, raise_no_flag);
  AT(fpusim_attributes, record);
  AT(fpusim_attributes, substitute);
  AT(fpusim_attributes, substitute_xor);
  AT(fpusim_attributes, abrupt_underflow);
  AT(fpusim_attributes, trap);
  AT(fpusim_attributes, substitutes);
  AT(fpusim_attributes, handler);
  AT(fpusim_attributes, context);
  AT(fpusim_exception, operation);
  AT(fpusim_exception, operands);
  AT(fpusim_exception, default_result);
  AT(fpusim_exception, wrapped);
  AT(fpusim_exception, has_wrapped);
  AT(fpusim_exception, cause);
  AT(fpusim_exception, signaled);
  printf("\n");
}

int main(void) {
  env.rounding = FPUSIM_RUP;
  typed_functions();
  by_name();
  recommended();
  layout();
  return 0;
}
