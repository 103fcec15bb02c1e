// The DPI packages, as the release's library.md and recommended.md describe them.
module testbench;
  import fpusim_pkg::*;
  import fpusim_recommended_pkg::*;

  function automatic void show(string what, result_t z);
    flags_t f = z.flags;
    $display("%s %0h, flags %b", what, z.value, {f.invalid, f.divide_by_zero, f.overflow, f.underflow, f.inexact});
  endfunction

  chandle product = operation("f32_mul");
  bits_t large_number = 'h71800000;
  bits_t terms[$];
  reduction_t total;
  attributes_t attributes = '0;
  env_t env = '{rounding: RTZ, profile: ARM, tininess: TININESS_AFTER, x87_precision: X87_BINARY64,
                paths: PATHS_INTEGER, flush_to_zero: ON, denormals_are_zero: OFF, default_nan: ON};

  initial begin
    $display("env %h", env);
    $display("constants %h", {RNE, RDN, RUP, RMM, ROD, RISCV, X86, TININESS_OF_PROFILE, TININESS_BEFORE, X87_EXTENDED,
                              X87_BINARY32, PATHS_FASTEST, PATHS_AVX2});
    show("f32_div", evaluate(operation("f32_div"), env, 'h3f800000, 'h40400000));
    show("f16_mulAdd", evaluate(operation("f16_mulAdd"), '0, 'h3c01, 'h3c01, 'h4000));
    show("f32_to_i32", evaluate(.op(operation("f32_to_i32")), .env('0), .a('h40200000), .exact(0)));
    show("d32_dpd_mul", evaluate(operation("d32_dpd_mul"), '0, 'h223003d0, 'h22500002));
    show("f32_log", evaluate(operation("f32_log"), '0, 'h40000000));
    show("with traps", evaluate_with_traps(product, '0, 'b00100, large_number, large_number));

    attributes.abrupt_underflow = 1;
    attributes.substitute.overflow = 1;
    attributes.substitute_xor.invalid = 1;
    attributes.raise_no_flag.inexact = 1;
    attributes.substitute_value = 'h42280000;
    show("with attributes", evaluate_with_attributes(product, '0, attributes, large_number, large_number));

    repeat (3) terms.push_back(large_number);
    total = reduce("f32_scaledProd", '0, terms, terms);
    $display("f32_scaledProd %0h, scale %0d, flags %b", total.value, total.scale, total.flags);
    $finish;
  end
endmodule
