#include <doctest/doctest.h>

#include <bit>

#include "pipeline/design/config.hpp"
#include "pipeline/stages/chains.hpp"
#include "pipeline/systemc/cluster.hpp"
#include "pipeline/systemc/kernel_context.hpp"
#include "pipeline/systemc/stage_trace.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

namespace fpusim::pipeline {
namespace {

using Single = FormatOf<isa::FpFormat::f32>;

struct NegatingRounder : StageModule<Normalized<Single>, Rounded<Single>> {
  using StageModule::StageModule;
  Rounded<Single> compute(const Normalized<Single>& in) override {
    Rounded<Single> out = round<Single>(in);
    out.sign = !out.sign;
    return out;
  }
};

struct AddendUnit : UnitModule {
  using UnitModule::UnitModule;
  Outcome compute(const Computation& computation) override { return {computation.operands[2], 1}; }
};

isa::Value boxed_single(float number) {
  return isa::box(std::bit_cast<std::uint32_t>(number), isa::FpFormat::f32, 64);
}

struct Rig {
  explicit Rig(const Replacements& replacements) : cluster("cluster", design, replacements) {
    cluster.clock(clock);
    cluster.pins.bind(wires);
  }

  void cycle(const ClusterRequest& request = {}) {
    wires.issue[0].write(request);
    for (const bool level : {false, true}) {
      clock.write(level);
      sc_core::sc_start(1, sc_core::SC_NS);
    }
  }

  // Two multiply-adds, of which the second takes the first's result late. Gives that of the second.
  ClusterResult chain() {
    cycle();
    for (Wire<bool>* wire : {&wires.reset_n, &wires.enable, &wires.result_ready}) wire->write(true);
    ClusterRequest request{.valid = true,
                           .operation = static_cast<std::uint8_t>(Operation::multiply_add),
                           .a = boxed_single(2),
                           .b = boxed_single(3),
                           .c = boxed_single(1),
                           .tag = 5};
    cycle(request);
    cycle();
    request.c = 0;
    request.addend_wait = 2;
    request.addend_tag = std::exchange(request.tag, 9);
    cycle(request);
    for (int i = 0; i < 3; ++i) cycle();
    return wires.result[0].read();
  }

  Design design = load_configuration("default", {"fma.latency=4", "fma.addend_delay=2"}).design;
  KernelContext kernel;
  Wire<bool> clock{"clock"};
  ClusterWires wires{design};
  Cluster cluster;
};

Replacements rounder_at(const char* place, const char* stage) {
  return {.stage = [=](const char* name, const StageSocket& socket) -> std::unique_ptr<Stage> {
    if (socket.place.name() != place || socket.stage() != stage) return nullptr;
    return std::make_unique<NegatingRounder>(name, socket);
  }};
}

}  // namespace

TEST_CASE("a user's module takes the place of one stage, or of one unit, with the same timing") {
  CHECK(Rig{{}}.chain() == ClusterResult{true, 9, true, true, 0, boxed_single(13)});
  CHECK(Rig{rounder_at("fma0.f32", "round")}.chain().value == boxed_single(1));
  const auto addend_unit = [](const char* name, Unit unit, int /*copy*/) {
    return unit == Unit::fma ? std::make_unique<AddendUnit>(name) : nullptr;
  };
  CHECK(Rig{{.unit = addend_unit}}.chain() == ClusterResult{true, 9, true, true, 1, boxed_single(1)});
}

TEST_CASE("a module for other payloads than the stage's is refused") {
  CHECK_THROWS_WITH_AS(Rig{rounder_at("fma0.f64", "round")}, doctest::Contains("stage round of fma0.f64"),
                       std::invalid_argument);
}

TEST_CASE("sc_trace shows every field of the pins and of the stages") {
  const TemporaryFolder folder;
  {
    Rig rig{{}};
    sc_core::sc_trace_file* file = sc_core::sc_create_vcd_trace_file((folder.path() / "run").c_str());
    sc_trace(file, rig.wires, "pins");
    const StageTrace stages{"stages", rig.cluster.datapath(), file};
    rig.chain();
    sc_core::sc_close_vcd_trace_file(file);
  }
  const std::string vcd = read_text(folder.path() / "run.vcd");
  const std::string thirteen = "1000001010100000000000000000000 ";
  for (const std::string& part : {std::string{" addend_tag "}, std::string{" value_high "},
                                  std::string{" frame_exponent "}, "b" + thirteen, "10" + thirteen}) {
    CHECK_MESSAGE(vcd.find(part) != std::string::npos, part);
  }
}

}  // namespace fpusim::pipeline
