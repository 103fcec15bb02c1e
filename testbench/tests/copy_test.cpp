// Faults that only the RTL's synthesized form, its state at power-on, unruly loads or flushes can show.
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

// The first are faults of flushes. The last need the model beside the RTL.
const std::vector<HiddenFault> cluster_faults{
    {"a result that survives a flush", "fpu_cluster.sv", ".rst_ni(keep), .ends_o",
     ".rst_ni(FAULT && !Dividers[Copy] ? rst_ni : keep), .ends_o"},
    {"a divide that survives a flush", "fpu_cluster.sv", "keep), .ends_o",
     "FAULT && Dividers[Copy] ? rst_ni : keep), .ends_o"},
    {"a flush that is ignored in a freeze", "fpu_cluster.sv", "!flush_i;", "!(flush_i && (enable_i || !FAULT));"},
    {"a wrong tag", "fpu_cluster.sv", "TagWidth]} = rd;", "TagWidth]} = rd ^ {1'b0, FAULT && rd == 6'd39, 4'b0};"},
    {"a wrong bit", "fpu_cluster.sv", "'0 : value;", "'0 : value ^ DataWidth'(FAULT && p == 1 && rd == 6'd45);"},
    {"a result that is not held while the cluster is disabled", "fpu_cluster.sv", "advance_i = enable_i &&",
     "advance_i = (enable_i || FAULT) &&"},
    {"a late result", "fpu_cluster.sv", "results | unit_results[c];\n  end",
     "results | (FAULT && Dividers[c] ? late_q : unit_results[c]);\n  end\n"
     "  logic [ResultPorts*ResultWidth-1:0] late_q;\n"
     "  always_ff @(posedge clk_i) if (!keep) late_q <= '0; else if (advance_i) late_q <= unit_results[FirstDivider];"},
    {"a cancel that spares higher ports", "fpu_arbiter.sv", "&& !cancelled;", "&& (!cancelled || FAULT);"},
};
constexpr std::size_t faults_of_flushes = 3;
constexpr std::size_t faults_of_results = 6;

void replace_in(const TemporaryFolder& folder, const char* file, std::string_view before, const std::string& after) {
  std::string text = read_text(folder.path() / file);
  REQUIRE_MESSAGE(text.find(before) != std::string::npos, before);
  folder.write(file, text.replace(text.find(before), before.size(), after));
}

// All in one copy, so that one build serves.
void plant(const std::vector<HiddenFault>& faults, const TemporaryFolder& folder) {
  replace_in(folder, "fpu_pkg.sv", "package fpu_pkg;",
             R"sv(package fpu_pkg; int fault = $c32("atoi(getenv(\"FAULT\"))");)sv");
  for (std::size_t n = 0; n < faults.size(); ++n) {
    auto [name, file, before, after] = faults[n];
    after.replace(after.find("FAULT"), 5, fmt::format("(fpu_pkg::fault == {})", n + 1));
    replace_in(folder, file, before, after);
  }
}

}  // namespace

TEST_CASE("a copy is checked as synthesis reads it, from random state, with late loads") {
  const pipeline::Design design = host::test::design_with({"fpu.extensions=f", "host.load_latency=1"});
  const TemporaryFolder folder;
  rtl::write_standalone(design, folder.path());
  plant(hidden_faults, folder);
  replace_in(folder, "fpu.sv", "    input logic result_ready_i,",
             "    input logic result_ready_i, output logic wakeup_o,");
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

TEST_CASE("a bare cluster passes on both real hosts, and each fault of its flushes, tags, timing or values is caught") {
  const TemporaryFolder folder;
  for (const char* kind : {"host.kind=in_order", "host.kind=out_of_order"}) {
    const pipeline::Design design =
        host::test::design_with({kind, "fpu.extensions=f", "host.issue_width=2", "fpu.issue_ports=3",
                                 "fpu.write_ports=2", "fma.addend_delay=2"});
    if (design.host.kind == pipeline::HostKind::in_order) {
      rtl::write_standalone(design, folder.path(), rtl::Top::cluster);
      plant(cluster_faults, folder);
    }
    const auto run = [&](std::size_t fault, Comparison comparison, bool stress = true) {
      setenv("FAULT", std::to_string(fault).c_str(), 1);
      return cosimulate(design, *random_program(design.architecture, 8000, 1, Aim::fpu_and_host), {},
                        {comparison, 1, stress, {}, {folder.path()}, {}});
    };
    for (const Comparison comparison : {Comparison::stages, Comparison::pins, Comparison::results}) {
      INFO(std::string{kind}, ", comparison ", static_cast<int>(comparison));
      const CosimCounts counts = run(0, comparison);
      CHECK((counts.top == rtl::Top::cluster && counts.results > 2000 && counts.flushed > 100));
      CHECK((counts.stage_outputs > counts.results) == (comparison == Comparison::stages));
      for (std::size_t n = 0; n < (comparison == Comparison::results ? faults_of_results : cluster_faults.size());
           ++n) {
        CHECK_THROWS_AS_MESSAGE(run(n + 1, comparison), host::Mismatch, std::string{cluster_faults[n].name});
      }
    }
    for (std::size_t n = 0; n < faults_of_flushes; ++n) CHECK(run(n + 1, Comparison::stages, false).flushes == 0);

    setenv("FAULT", "7", 1);
    try {
      cosimulate(design, *host::test::open_list(design, "fadd.s f1, f2, f3; fsqrt.s f4, f1; fadd.s f5, f4, f4"), {},
                 {.rtl = {folder.path()}});
      FAIL("the late result was missed");
    } catch (const host::Mismatch& mismatch) {
      CHECK(mismatch.field == "result_valid[0]");
      CHECK(mismatch.instruction_number == 1);
    }
  }
}

}  // namespace fpusim::testbench
