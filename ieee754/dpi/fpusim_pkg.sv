// fpusim's IEEE 754 arithmetic for SystemVerilog testbenches. Link the simulation with libfpusim.
//
//   chandle divide = fpusim_pkg::operation("f32_div");
//   fpusim_pkg::result_t z = fpusim_pkg::evaluate(divide, '0, fpusim_pkg::bits_t'(a), fpusim_pkg::bits_t'(b));
package fpusim_pkg;

  // A value of any type, in the low bits.
  typedef bit [511:0] bits_t;

  // The first five have the values of RISC-V's rm field.
  typedef enum bit [7:0] {RNE, RTZ, RDN, RUP, RMM, ROD} rounding_e;
  typedef enum bit [7:0] {RISCV, X86, ARM} profile_e;
  typedef enum bit [7:0] {TININESS_OF_PROFILE, TININESS_BEFORE, TININESS_AFTER} tininess_e;
  typedef enum bit [7:0] {X87_EXTENDED, X87_BINARY64, X87_BINARY32} x87_precision_e;
  typedef enum bit [7:0] {PATHS_FASTEST, PATHS_AVX2, PATHS_INTEGER} paths_e;
  typedef enum bit [7:0] {OFF, ON} switch_e;

  // The bytes of C's fpusim_env, last first. All zeros is RISC-V, rounding to nearest even.
  typedef struct packed {
    switch_e default_nan;
    switch_e denormals_are_zero;
    switch_e flush_to_zero;
    paths_e paths;
    x87_precision_e x87_precision;
    tininess_e tininess;
    profile_e profile;
    rounding_e rounding;
  } env_t;

  // In the order of RISC-V's fflags.
  typedef struct packed {
    bit invalid;
    bit divide_by_zero;
    bit overflow;
    bit underflow;
    bit inexact;
  } flags_t;

  typedef struct packed {
    bits_t  value;
    flags_t flags;
  } result_t;

  import "DPI-C" function chandle fpusim_dpi_operation(input string name);
  import "DPI-C" function byte unsigned fpusim_dpi_evaluate(
    input chandle op, input bits_t a, input bits_t b, input bits_t c, input env_t env, input bit exact,
    output bits_t value);

  // Takes a name such as "f64_mulAdd", "e6m9_div" or "f32_to_i32". Call it once and keep the handle.
  function automatic chandle operation(string name);
    chandle op = fpusim_dpi_operation(name);
    if (op == null) $fatal(1, "fpusim has no operation '%s'", name);
    return op;
  endfunction

  function automatic void check_call(chandle op, rounding_e rounding);
    if (op == null) $fatal(1, "fpusim needs a handle from fpusim_pkg::operation");
    if (rounding > ROD) $fatal(1, "fpusim has no rounding mode %0d", rounding);
  endfunction

  // With `exact`, rounding to an integer or an integral value may raise inexact.
  function automatic result_t evaluate(chandle op, env_t env, bits_t a, bits_t b = '0, bits_t c = '0, bit exact = 1);
    bits_t  value;
    flags_t flags;
    check_call(op, env.rounding);
    flags = flags_t'(fpusim_dpi_evaluate(op, a, b, c, env, exact, value));
    return {value, flags};
  endfunction

endpackage
