// Decimal formats, clause 9 and clause 8, as a testbench reaches them.
module doors;
  import fpusim_pkg::*;
  import fpusim_recommended_pkg::*;

  function automatic void require(string what, result_t found, bits_t value, flags_t flags);
    if (found != {value, flags}) $fatal(1, "%s gave %0h with flags %b", what, found.value, found.flags);
  endfunction

  initial begin
    bits_t terms[$];
    reduction_t total;
    static attributes_t attributes = '0;
    static chandle multiply = operation("f32_mul");
    require("7.50 + 7.50", evaluate(operation("d32_dpd_add"), '0, 'h223003d0, 'h223003d0), 'h22300680, '0);
    require("exp(1)", evaluate(operation("f32_exp"), '0, 'h3f800000), 'h402df854, 'b00001);
    require("2^100 * 2^100", evaluate_with_traps(multiply, '0, 'b00100, 'h71800000, 'h71800000), 'h43800000, 'b00100);
    attributes.abrupt_underflow = 1;
    attributes.raise_no_flag.inexact = 1;
    attributes.substitute_xor.overflow = 1;
    attributes.substitute_value = 'h40000000;
    require("2^-126 / 2", evaluate_with_attributes(multiply, '0, attributes, 'h00800000, 'h3f000000), '0, 'b00010);
    require("-2^100 * 2^100", evaluate_with_attributes(multiply, '0, attributes, 512'hf1800000, 'h71800000),
            512'hc0000000, 'b00100);
    terms.push_back('h71800000);
    terms.push_back('h3f800000);
    terms.push_back(512'hf1800000);
    total = reduce("f32_sum", '0, terms, terms);
    require("2^100 + 1 - 2^100", {total.value, total.flags}, 'h3f800000, '0);
    total = reduce("f32_scaledProd", '0, terms, terms);
    if (total.scale != 200) $fatal(1, "the scale is %0d", total.scale);
    $finish;
  end
endmodule
