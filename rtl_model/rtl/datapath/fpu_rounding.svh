// Whether a magnitude is incremented. The guard is the first bit dropped, and the sticky bit the OR of the others.
function automatic logic rounds_up(input logic [fpu_pkg::RoundingWidth-1:0] mode, input logic is_negative,
                                   input logic last_bit, input logic guard_bit, input logic sticky_bit);
  case (mode)
    fpu_pkg::NearestEven: rounds_up = guard_bit && (sticky_bit || last_bit);
    fpu_pkg::Down: rounds_up = is_negative && (guard_bit || sticky_bit);
    fpu_pkg::Up: rounds_up = !is_negative && (guard_bit || sticky_bit);
    fpu_pkg::NearestAway: rounds_up = guard_bit;
    default: rounds_up = 1'b0;
  endcase
endfunction
