// A bare execution cluster with a rounder and a divider of one's own, and a waveform of every pin and stage.
//
//   own_parts WAVEFORM     writes WAVEFORM.vcd
#include <bit>
#include <fpusim/systemc.hpp>
#include <iomanip>
#include <iostream>
#include <systemc>

namespace fp = fpusim::pipeline;
namespace isa = fpusim::isa;
using Single = fp::FormatOf<isa::FpFormat::f32>;

// A stage: it always rounds toward zero.
class Truncator : public fp::StageModule<fp::Normalized<Single>, fp::Rounded<Single>> {
 public:
  using StageModule::StageModule;

 private:
  fp::Rounded<Single> compute(const fp::Normalized<Single>& in) override {
    fp::Normalized<Single> changed = in;
    changed.carried.rounding = fp::Bits<3>{fp::toward_zero};
    return fp::round<Single>(changed);
  }
};

// A whole unit: it estimates a quotient by subtracting the encodings.
class EstimatingDivider : public fp::UnitModule {
 public:
  using UnitModule::UnitModule;

 private:
  fp::Outcome compute(const fp::Computation& work) override {
    constexpr std::uint32_t one = 0x3f800000;
    constexpr std::uint8_t inexact = 1;
    return {static_cast<std::uint32_t>(work.operands[0] - work.operands[1] + one), inexact};
  }
};

fp::Replacements own_parts() {
  return {.stage = [](const char* name, const fp::StageSocket& socket) -> std::unique_ptr<fp::Stage> {
            if (socket.place.name() != "fma0.f32" || socket.stage() != "round") return nullptr;
            return std::make_unique<Truncator>(name, socket);
          },
          .unit = [](const char* name, fp::Unit unit, int /*copy*/) -> std::unique_ptr<fp::UnitModule> {
            if (unit != fp::Unit::div) return nullptr;
            return std::make_unique<EstimatingDivider>(name);
          }};
}

class Issuer : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clock{"clock"};
  fp::ClusterHostPins cluster;

  SC_HAS_PROCESS(Issuer);
  Issuer(const sc_core::sc_module_name& name, const fp::Design& design) : sc_module(name), cluster(design) {
    SC_THREAD(run);
    sensitive << clock.pos();
  }

 private:
  void run() {
    cluster.enable.write(true);
    cluster.result_ready.write(true);
    wait();
    cluster.reset_n.write(true);

    issue(fp::Operation::divide, 7, 3, 0);
    issue(fp::Operation::multiply, 0.1F, 3, 1);
    // Results come as they are ready, so the product overtakes the quotient.
    do {
      wait();
      if (const fp::ClusterResult& result = cluster.result[0].read(); result.valid) {
        const auto value = std::bit_cast<float>(static_cast<std::uint32_t>(result.value));
        std::cout << "tag " << int{result.tag} << ": " << std::setprecision(8) << value << '\n';
      }
    } while (cluster.busy.read());
    sc_core::sc_stop();
  }

  void issue(fp::Operation operation, float a, float b, std::uint8_t tag) {
    cluster.issue[0].write({.valid = true,
                            .operation = static_cast<std::uint8_t>(operation),
                            .a = std::bit_cast<std::uint32_t>(a),
                            .b = std::bit_cast<std::uint32_t>(b),
                            .tag = tag});
    do {
      wait();
    } while (!cluster.reply[0].read().ready);
    cluster.issue[0].write({});
  }
};

int sc_main(int argc, char** argv) {
  const fp::Design design = fp::load_configuration("default", {"fpu.extensions=f"}).design;
  sc_core::sc_clock clock{"clock", 1, sc_core::SC_NS};
  fp::ClusterWires wires{design};

  fp::Cluster cluster{"cluster", design, own_parts()};
  cluster.clock(clock);
  cluster.pins.bind(wires);

  Issuer issuer{"issuer", design};
  issuer.clock(clock);
  issuer.cluster.bind(wires);

  sc_core::sc_trace_file* file = sc_core::sc_create_vcd_trace_file(argc > 1 ? argv[1] : "own_parts");
  sc_trace(file, clock, "clock");
  sc_trace(file, wires, "pins");
  const fp::StageTrace stages{"stages", cluster.datapath(), file};

  sc_core::sc_start();
  sc_core::sc_close_vcd_trace_file(file);
  return 0;
}
