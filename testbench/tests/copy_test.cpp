// Faults that only the RTL's synthesized form, its state at power-on or unruly loads can show.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstdlib>

#include "host/events/mismatch.hpp"
#include "host/tests/harness.hpp"
#include "rtl_model/fpu/standalone.hpp"
#include "support/text.hpp"
#include "testbench/cosim/cosim.hpp"
#include "testbench/random/random_program.hpp"

namespace fpusim::testbench {
namespace {

struct HiddenFault {
  const char* name;
  const char* file;
  std::string_view before;
  std::string after;  // FAULT is true if this is the fault that the environment chooses
};

const std::vector<HiddenFault> hidden_faults{
    {"a pipeline register that inverts", "fpu_stage_register.sv", "if (advance_i) data <= data_i;",
     "if (advance_i) data <= FAULT ? ~data_i : data_i;"},
    {"a don't-care that is taken for zero", "fpu_cluster.sv", "start_i = from != '0",
     "start_i = from != '0 || (FAULT && header_i != '0)"},
    {"one flip-flop with no reset", "fpu_fcsr.sv", "frm_q <= '0;\n      fflags_q <= '0;",
     "frm_q <= '0;\n      fflags_q <= FAULT ? fflags_q & 5'd1 : '0;"},
    {"code for synthesis alone", "fpu_flag.sv", "out_o.flags.inexact = in_i.inexact;",
     "out_o.flags.inexact = in_i.inexact;\n`ifdef SYNTHESIS\n if (FAULT) out_o.flags.inexact = 1'b0;\n`endif"},
    {"code that Verilator is spared", "fpu_round.sv", "out_o.inexact = inexact;",
     "out_o.inexact = inexact;\n`ifndef VERILATOR\n if (FAULT) out_o.inexact = 1'b0;\n`endif"},
    {"a repair that synthesis never reads", "fpu_unpack.sv", "out_o.subtract = signs_differ;",
     "out_o.subtract = signs_differ ^ FAULT;\n// synopsys translate_off\nout_o.subtract = signs_differ;\n"
     "// synopsys translate_on"},
    {"an assertion of the user's own", "fpu_fcsr.sv", "endmodule",
     "`ifndef SYNTHESIS\n always_ff @(posedge clk_i) assert (!(FAULT && access_i));\n`endif\nendmodule"},
    {"load data that is dropped in a freeze", "fpu_register_file.sv", "w == Writes - 1", "(w == Writes - 1 && !FAULT)"},
    {"loads that are taken to come in order", "fpu_scoreboard.sv",
     "loading_q & ~(Registers'(load_valid_i) << load_rd_i);",
     "loading_q & ~(Registers'(load_valid_i) << load_rd_i) & ~(FAULT && load_valid_i && load_rd_i != oldest_q ? 32'b1 "
     "<< "
     "oldest_q : '0);\n  logic [4:0] oldest_q;\n  always_ff @(posedge clk_i) if (outstanding == '0) oldest_q <= rd;"},
};

void replace_in(const TemporaryFolder& folder, const char* file, std::string_view before, const std::string& after) {
  std::string text = read_text(folder.path() / file);
  REQUIRE_MESSAGE(text.find(before) != std::string::npos, before);
  folder.write(file, text.replace(text.find(before), before.size(), after));
}

// All in one copy, so that one build serves.
void plant_hidden_faults(const TemporaryFolder& folder) {
  replace_in(folder, "fpu_pkg.sv", "package fpu_pkg;",
             R"sv(package fpu_pkg; int fault = $c32("atoi(getenv(\"FAULT\"))");)sv");
  replace_in(folder, "fpu.sv", "    input logic result_ready_i,",
             "    input logic result_ready_i, output logic wakeup_o,");
  for (std::size_t n = 0; n < hidden_faults.size(); ++n) {
    auto [name, file, before, after] = hidden_faults[n];
    after.replace(after.find("FAULT"), 5, fmt::format("(fpu_pkg::fault == {})", n + 1));
    replace_in(folder, file, before, after);
  }
}

}  // namespace

TEST_CASE("a copy is checked as synthesis reads it, from random state, with late loads") {
  const pipeline::Design design = host::test::design_with({"fpu.extensions=f", "host.load_latency=1"});
  const TemporaryFolder folder;
  rtl::write_standalone(design, folder.path());
  plant_hidden_faults(folder);
  const auto passes = [&](std::size_t fault, Comparison comparison, std::uint64_t seed) {
    constexpr std::uint64_t count = 6000;
    setenv("FAULT", std::to_string(fault).c_str(), 1);
    try {
      cosimulate(design, *random_program(design.architecture, count, seed), {},
                 {comparison, seed, true, usual_first_late_load(count), {folder.path()}, {}});
      return true;
    } catch (const host::Mismatch&) {
      return false;
    }
  };
  for (const Comparison comparison : {Comparison::stages, Comparison::pins, Comparison::results}) {
    for (std::uint64_t seed = 1; seed <= 2; ++seed) {
      CAPTURE(static_cast<int>(comparison));
      CHECK(passes(0, comparison, seed));
      for (std::size_t n = 0; n < hidden_faults.size(); ++n) {
        CHECK_MESSAGE(!passes(n + 1, comparison, seed), std::string{hidden_faults[n].name});
      }
    }
  }
}

}  // namespace fpusim::testbench
