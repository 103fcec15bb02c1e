// Reductions, traps and alternate exception handling, beside fpusim_pkg. A testbench is its own trap handler and
// recorder: it sees each exception in the flags.
package fpusim_recommended_pkg;
  import fpusim_pkg::*;

  typedef struct packed {
    bit     abrupt_underflow;
    flags_t substitute_xor;
    flags_t substitute;
    flags_t raise_no_flag;
    bits_t  substitute_value;
  } attributes_t;

  typedef struct packed {
    bits_t  value;
    longint scale;  // of a scaled product: a power of two
    flags_t flags;
  } reduction_t;

  import "DPI-C" function chandle fpusim_dpi_append(input chandle vectors, input bits_t p, input bits_t q);
  import "DPI-C" function int fpusim_dpi_reduce(
    input string name, input chandle vectors, input env_t env, output bits_t value, output longint scale);
  import "DPI-C" function byte unsigned fpusim_dpi_with_traps(
    input chandle op, input bits_t a, input bits_t b, input bits_t c, input env_t env, input bit exact,
    input flags_t enabled, output bits_t value);
  import "DPI-C" function byte unsigned fpusim_dpi_with_attributes(
    input chandle op, input bits_t a, input bits_t b, input bits_t c, input env_t env, input bit exact,
    input attributes_t attributes, output bits_t value);

  // Takes a name such as "f32_dot" or "f64_sum". For a reduction of one vector, give it as both.
  function automatic reduction_t reduce(string name, env_t env, bits_t p[$], bits_t q[$]);
    chandle vectors = null;
    bits_t  value;
    longint scale;
    int     flags;
    if (p.size() != q.size()) $fatal(1, "the vectors of '%s' differ in length", name);
    if (env.rounding > ROD) $fatal(1, "fpusim has no rounding mode %0d", env.rounding);
    foreach (p[i]) vectors = fpusim_dpi_append(vectors, p[i], q[i]);
    flags = fpusim_dpi_reduce(name, vectors, env, value, scale);
    if (flags < 0) $fatal(1, "fpusim has no reduction '%s'", name);
    return {value, scale, flags_t'(flags)};
  endfunction

  // As a 754-1985 unit: a trapped overflow or underflow gives the result with its exponent wrapped.
  function automatic result_t evaluate_with_traps(chandle op, env_t env, flags_t enabled, bits_t a, bits_t b = '0,
                                                  bits_t c = '0, bit exact = 1);
    bits_t  value;
    flags_t flags;
    check_call(op, env.rounding);
    flags = flags_t'(fpusim_dpi_with_traps(op, a, b, c, env, exact, enabled, value));
    return {value, flags};
  endfunction

  function automatic result_t evaluate_with_attributes(chandle op, env_t env, attributes_t attributes, bits_t a,
                                                       bits_t b = '0, bits_t c = '0, bit exact = 1);
    bits_t  value;
    flags_t flags;
    check_call(op, env.rounding);
    flags = flags_t'(fpusim_dpi_with_attributes(op, a, b, c, env, exact, attributes, value));
    return {value, flags};
  endfunction

endpackage
