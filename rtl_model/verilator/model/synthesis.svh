// Read ahead of sources that are to be seen as a synthesis tool sees them.
`define SYNTHESIS
`undef VERILATOR
`undef verilator
`undef verilator3
