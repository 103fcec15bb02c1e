// For a module with the parameter Design: what the table of units means for that design.

/* verilator lint_off VARHIDDEN */
// The formats in which a kind of slice has work. Zfhmin and Zfbfmin convert and move their formats, and no more.
function automatic logic [fpu_pkg::FormatCount-1:0] formats_of(input int path);
  formats_of = '0;
  formats_of[fpu_pkg::F32] = 1'b1;
  formats_of[fpu_pkg::F64] = fpu_pkg::has_d(Design);
  formats_of[fpu_pkg::F128] = fpu_pkg::has_q(Design);
  formats_of[fpu_pkg::F16] = fpu_pkg::has_zfh(Design);
  if (path == 32'(fpu_pkg::PathToFloat)) begin
    formats_of[fpu_pkg::F16] = fpu_pkg::has_zfhmin(Design);
    formats_of[fpu_pkg::Bf16] = fpu_pkg::has_zfbfmin(Design);
  end
  if (path == 32'(fpu_pkg::PathMisc)) begin
    formats_of[fpu_pkg::F16] = fpu_pkg::has_zfhmin(Design) || fpu_pkg::has_zfbfmin(Design);
  end
endfunction

// An operation goes to the last unit that can compute it and that the design has.
function automatic logic [2**fpu_pkg::OperationWidth-1:0] operations_of(input int unit);
  operations_of = fpu_pkg::unit_count(Design, unit) > 0 ? fpu_pkg::unit_operations(unit) : '0;
  for (int later = 0; later < fpu_pkg::UnitCount; later++) begin
    if (later > unit && fpu_pkg::unit_count(Design, later) > 0) begin
      operations_of = operations_of & ~fpu_pkg::unit_operations(later);
    end
  end
endfunction

function automatic int entry_of(input logic [fpu_pkg::ByFormatWidth-1:0] cycles, input int format);
  entry_of = 32'(cycles[fpu_pkg::CyclesWidth*format+:fpu_pkg::CyclesWidth]);
endfunction

// For operands that do not exit early. Of the divider, that of a divide.
function automatic int latency_of(input int unit, input int format);
  int least;
  least = fpu_pkg::recurrence_cycles(fpu_pkg::precision(format), fpu_pkg::div_bits_per_cycle(Design));
  least = unit == 32'(fpu_pkg::UnitDiv) ? least + fpu_pkg::DivideOverhead : 0;
  latency_of = entry_of(fpu_pkg::unit_latency(Design, unit), format);
  if (latency_of < least) latency_of = least;
endfunction

function automatic int root_latency_of(input int format);
  root_latency_of = entry_of(fpu_pkg::div_sqrt_latency(Design), format);
  if (root_latency_of == 0) root_latency_of = latency_of(32'(fpu_pkg::UnitDiv), format);
endfunction

function automatic int interval_of(input int unit, input int format);
  interval_of = entry_of(fpu_pkg::unit_interval(Design, unit), format);
  if (unit == 32'(fpu_pkg::UnitDiv)) interval_of = latency_of(unit, format) - fpu_pkg::div_overlap(Design);
endfunction

// Of the first so many units, of a square root, and of an early exit.
function automatic int longest_latency(input int units);
  logic [fpu_pkg::FormatCount-1:0] formats;
  formats = formats_of(32'(fpu_pkg::PathToFloat));
  longest_latency = fpu_pkg::div_early_exit_latency(Design);
  for (int unit = 0; unit < fpu_pkg::UnitCount; unit++) begin
    for (int format = 0; format < fpu_pkg::FormatCount; format++) begin
      if (unit < units && formats[format] && latency_of(unit, format) > longest_latency) begin
        longest_latency = latency_of(unit, format);
      end
    end
  end
  for (int format = 0; format < fpu_pkg::FormatCount; format++) begin
    if (formats[format] && root_latency_of(format) > longest_latency) longest_latency = root_latency_of(format);
  end
endfunction

// The copies of all units are numbered in one row. This is the number of a unit's first; with UnitCount, their count.
function automatic int first_copy(input int unit);
  first_copy = 0;
  for (int earlier = 0; earlier < fpu_pkg::UnitCount; earlier++) begin
    if (earlier < unit) first_copy = first_copy + fpu_pkg::unit_count(Design, earlier);
  end
endfunction
/* verilator lint_on VARHIDDEN */
