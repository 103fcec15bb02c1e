// The cycles of Zcmp and Zfinx, derived by hand. By default a multiply-add takes 6 cycles, a load 2 and a multiply 3.
#include <doctest/doctest.h>

#include "host/engines/engines.hpp"
#include "host/tests/harness.hpp"

namespace fpusim::host::test {
namespace {

constexpr std::array owning_hosts{"host.kind=in_order", "host.kind=out_of_order"};

// On both engines.
Recorder timed(std::string_view list, const std::vector<std::string>& settings) {
  Design design = design_with(settings);
  std::array<Recorder, 2> recorders;
  for (const int engine : {0, 1}) {
    const auto program = open_list(design, list);
    design.architecture = program->architecture();
    const std::array<Observer*, 1> observers{&recorders[engine]};
    const std::uint64_t cycles = (engine == 0 ? run_fast : run_systemc)(design, *program, observers);
    CHECK(recorders[engine].accounted_cycles() == cycles);
    CHECK(program->outcome().state == isa::Outcome::State::exited);
  }
  CHECK(recorders[0].issues == recorders[1].issues);
  return recorders[0];
}

// From the first issue to the last.
std::uint64_t span_with_zdinx(std::string_view list, std::vector<std::string> settings) {
  settings.insert(settings.end(), {"host.xlen=32", "fpu.extensions=zfinx,zdinx", "fetch.bytes=64"});
  const Recorder recorder = timed(list, settings);
  return recorder.issues.back().cycle - recorder.issues.front().cycle;
}

}  // namespace

TEST_CASE("a push and a pop take the cycles of the loads and stores that they stand for, on every host") {
  const std::string written_out = R"(.option norvc
      sd s1, -8(sp); sd s0, -16(sp); sd ra, -24(sp); addi sp, sp, -32
      ld s1, 24(sp); ld s0, 16(sp); ld ra, 8(sp); addi sp, sp, 32; add a0, ra, ra)";
  for (const std::string kind : {"host.kind=simple", owning_hosts[0], owning_hosts[1]}) {
    CAPTURE(kind);
    const std::vector<std::string> settings{kind, "cache.size_kib=1", "cache.line_bytes=16", "host.load_latency=4",
                                            "fetch.bytes=64"};
    const Recorder parts = timed("cm.push {ra, s0-s1}, -32; cm.pop {ra, s0-s1}, 32; add a0, ra, ra", settings);
    CHECK(parts.issues == timed(written_out, settings).issues);
  }
}

TEST_CASE("with Zdinx each half of a pair is waited for, and no value crosses between files") {
  for (const std::string kind : owning_hosts) {
    CAPTURE(kind);
    CHECK(span_with_zdinx("fadd.d a0, a2, a4; addi t0, a1, 1", {kind, "host.to_integer_delay=3"}) == 6);
    CHECK(span_with_zdinx("fadd.d a0, a2, a4; addi t0, a1, 1", {kind, "fpu.bypass=false"}) == 7);
    CHECK(span_with_zdinx("fadd.s a0, a2, a4; addi t0, a1, 1", {kind}) == 1);
    for (const char* half : {"a3", "a5", "a7"}) {
      CHECK(span_with_zdinx(fmt::format("mul {}, t0, t1; fmadd.d a0, a2, a4, a6", half),
                            {kind, "host.from_integer_delay=3"}) == 3);
    }
  }
}

TEST_CASE("with Zfinx an addend is late only if it is whole from the FPU, in its own format") {
  for (const std::string kind : owning_hosts) {
    CAPTURE(kind);
    const std::vector<std::string> settings{kind, "fma.addend_delay=2", "in_order.write_after_write=rename"};
    CHECK(span_with_zdinx("fmadd.d a0, a2, a4, a0; fmadd.d a0, a2, a4, a0", settings) == 4);
    CHECK(span_with_zdinx("fmadd.d a0, a2, a4, a0; fmadd.s a0, a2, a4, a0", settings) == 6);
    CHECK(span_with_zdinx("fmadd.d a0, a2, a4, a0; li a1, 0; fmadd.d a0, a2, a4, a0", settings) == 6);
  }
}

TEST_CASE("a pair takes two physical registers") {
  const auto span = [](const char* list) {
    return span_with_zdinx(list, {owning_hosts[1], "out_of_order.integer_registers=34"});
  };
  CHECK(span("fadd.s a0, a2, a4; fadd.s a6, a2, a4") == 1);
  CHECK(span("fadd.d a0, a2, a4; fadd.s a6, a2, a4") > 6);
}

TEST_CASE("Zfinx is refused on the simple host, and beside FP registers") {
  const auto refuses = [](const std::vector<std::string>& settings, const char* reason) {
    CHECK_THROWS_WITH(design_with(settings), doctest::Contains(reason));
  };
  refuses({"fpu.extensions=zfinx"}, "has FP registers of its own: set host.kind to in_order or out_of_order");
  refuses({owning_hosts[0], "fpu.extensions=+zfinx"}, "give a whole list");
  refuses({owning_hosts[0], "fpu.extensions=zdinx"}, "zdinx needs zfinx");
  refuses({owning_hosts[1], "fpu.extensions=zfinx,zdinx", "out_of_order.integer_registers=33"}, "at least 34");
  const Design design = design_with({owning_hosts[0], "fpu.extensions=zfinx,zhinx,zdinx"});
  CHECK(design_with(pipeline::to_settings(design)) == design);
}

}  // namespace fpusim::host::test
