#include <doctest/doctest.h>

#include <optional>
#include <set>

#include "rtl_model/verilator/build.hpp"
#include "rtl_model/verilator/input_triggers.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

using namespace fpusim;
using namespace fpusim::rtl;

namespace {

// One build serves every case. Shifting by a register keeps Verilator from unpicking the two loops.
const VerilatorJob specimen{
    .top = "specimen",
    .arguments = {"-Wno-fatal", "--assert", "--x-initial", "unique", "--x-assign", "unique", "specimen.sv"},
    .files = {{"specimen.sv", R"(module specimen (
    input clk, input a, input [1:0] command, output looped, output logic [31:0] state, unknown, output [1:0][5:0] pair);
  logic [1:0] one = 1, second;
  logic [2:0] first;
  assign first = first << one | 3'(a);
  assign second = second << one | 2'(!first[2]);
  assign looped = second[1];
  assign pair = state;
  assign unknown = command == 3 ? 0 : 'x;
  always_ff @(posedge clk) begin
    if (command == 1) repeat (5000) $display("a line");
    if (command == 2) $error("on command");
    if (command == 3) {state, one} <= 0;
  end
  initial $display("hello");
endmodule
)"}},
    .pins = {"clk", "a", "command", "looped", "state", "unknown", "pair"}};

Verilated power_on(std::uint64_t seed) {
  static const std::filesystem::path library = build_library(specimen);
  Verilated model{library, seed};
  for (const char* input : {"clk", "a", "command"}) model.pin(input).set(0);
  model.eval();
  return model;
}

void give_command(Verilated& model, int command) {
  model.pin("command").set(command);
  for (const int level : {0, 1}) {
    model.pin("clk").set(level);
    model.eval();
  }
}

}  // namespace

TEST_CASE("Verilator 5.006 and every later 5.x is taken, and any other is refused by name") {
  CHECK(supported_version("Verilator 5.006 2023-01-22 rev (Debian 5.006-3)") == 5006);
  CHECK(supported_version("Verilator 5.053 devel rev v5.052-12-g0123abc") == 5053);
  for (const std::string version : {"4.228", "5.004", "6.000"}) {
    CHECK_THROWS_WITH_AS(supported_version("Verilator " + version + " 2022-10-01"),
                         doctest::Contains(("Verilator " + version + " is not supported").c_str()), InputError);
  }
  CHECK_THROWS_WITH_AS(supported_version("Icarus 11"), doctest::Contains("'Icarus 11'"), InputError);
}

TEST_CASE("a change of input gets through loops that Verilator cannot unpick") {
  Verilated model = power_on(0);
  for (const int value : {1, 0, 1, 0}) {
    model.pin("a").set(value);
    model.eval();
    CHECK(model.pin("looped").get() == !value);
  }
}

TEST_CASE("the repair of input triggers fails on code of another shape") {
  const auto repair = [](const char* header, const char* code) {
    const TemporaryFolder folder;
    folder.write("Vtop___024root.h", header);
    folder.write("Vtop___024root__0.cpp", code);
    give_inputs_own_triggers(folder.path());
    return read_text(folder.path() / "Vtop___024root__0.cpp");
  };
  const char* header = "  int __VicoTriggered;\n  int __Vtrigrprev__x;\n";
  CHECK(repair(header, "void _eval_triggers__ico() {\n  x != __Vtrigrprev__x;\n}\n").find("__Vicotrigrprev__x") !=
        std::string::npos);
  CHECK_THROWS_AS(repair(header, "void _eval_triggers__ico() {\n  x != __Vlast__x;\n}\n"), InputError);
  CHECK_THROWS_AS(repair(header, "void _input_pass() {\n  x != __Vtrigrprev__x;\n}\n"), InputError);
  CHECK_THROWS_AS(give_inputs_own_triggers(TemporaryFolder{}.path()), InputError);
}

TEST_CASE("a seed chooses the state at power-on and the value of each x") {
  for (const char* pin : {"state", "unknown"}) {
    std::set<isa::Value> values;
    for (std::uint64_t seed = 1; seed <= 8; ++seed) {
      const isa::Value value = power_on(seed).pin(pin).get();
      CHECK(power_on(seed).pin(pin).get() == value);
      values.insert(value);
    }
    CHECK(values.size() == 8);
  }
  CHECK(power_on(0).pin("state").get() == 0);
}

TEST_CASE("models of one library live side by side, and may end in any order") {
  std::optional<Verilated> first = power_on(1);
  std::optional<Verilated> second = power_on(2);
  give_command(*second, 3);
  CHECK(first->pin("state").get() != 0);
  CHECK(second->pin("state").get() == 0);
  second.reset();
  first.reset();
}

TEST_CASE("a port of several packed dimensions has all of their bits") {
  CHECK(power_on(0).pin("pair").width() == 12);
}

TEST_CASE("what RTL prints is kept within a bound, apart from why it stopped") {
  Verilated model = power_on(0);
  give_command(model, 1);
  CHECK_THROWS_WITH_AS(give_command(model, 2), doctest::Contains("on command"), RtlStopped);
  const std::string output = model.take_output();
  CHECK(output.starts_with("hello\na line\n"));
  CHECK(output.ends_with("a line\n"));
  CHECK(output.size() < 20'000);
  CHECK(model.take_output().empty());
}

TEST_CASE("Verilator's warnings are kept with the library") {
  CHECK(build_warnings(build_library(specimen)).find("%Warning-WIDTH") != std::string::npos);
}
