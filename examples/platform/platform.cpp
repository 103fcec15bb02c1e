// fpusim's FPU in someone else's SystemC platform: a small core hands it the instructions for a vector's length.
//
//   platform [PRESET|FILE [KEY=VALUE...]]
#include <bit>
#include <fpusim/systemc.hpp>
#include <iomanip>
#include <iostream>
#include <systemc>

namespace fp = fpusim::pipeline;

class Core : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clock{"clock"};
  fp::HostPins fpu;

  SC_HAS_PROCESS(Core);
  Core(const sc_core::sc_module_name& name, const fp::Design& design) : sc_module(name), fpu(design) {
    SC_THREAD(run);
    sensitive << clock.pos();
  }

 private:
  void run() {
    fpu.reset_n.write(false);
    fpu.result_ready.write(true);
    wait();
    fpu.reset_n.write(true);

    issue(0xf0000053);  // fmv.w.x f0, zero
    for (const float element : {1.0F, 2.0F, 3.0F}) {
      issue(0x00052087);  // flw f1, 0(a0)
      deliver(1, element);
      issue(0x0010f043);  // fmadd.s f0, f1, f1, f0
    }
    issue(0x58007053);  // fsqrt.s f0, f0
    issue(0x0005a027);  // fsw f0, 0(a1)
    const float length = collect();

    std::cout << "length " << std::setprecision(8) << length << ", fcsr " << int{fpu.fcsr.read()} << ", " << cycles_
              << " cycles\n";
    sc_core::sc_stop();
  }

  // At an edge, the pins still show the cycle that it ends.
  void next_cycle() {
    wait();
    ++cycles_;
  }

  // Offers an instruction until the FPU takes it. One that reads x registers would bring them in `rs1` and `rs2`.
  void issue(std::uint32_t instruction) {
    fpu.issue[0].write({.valid = true, .instruction = instruction});
    do {
      next_cycle();
    } while (!fpu.reply[0].read().ready);
    if (fpu.reply[0].read().illegal) SC_REPORT_ERROR(name(), "illegal instruction");
    fpu.issue[0].write({});
  }

  // Addresses and memory are the core's business. A load's data may come in any cycle after its issue.
  void deliver(std::uint8_t rd, float value) {
    constexpr auto format = static_cast<std::uint8_t>(fpusim::isa::FpFormat::f32);
    fpu.load.write({.valid = true, .rd = rd, .format = format, .value = std::bit_cast<std::uint32_t>(value)});
    next_cycle();
    fpu.load.write({});
  }

  // A store's data comes in the cycle after its issue.
  float collect() {
    next_cycle();
    return std::bit_cast<float>(static_cast<std::uint32_t>(fpu.store.read().value));
  }

  int cycles_ = 0;
};

int sc_main(int argc, char** argv) try {
  const std::vector<std::string> settings(argv + std::min(argc, 2), argv + argc);
  const fp::Design design = fp::load_configuration(argc > 1 ? argv[1] : "default", settings).design;

  sc_core::sc_clock clock{"clock", 1, sc_core::SC_NS};
  fp::Wires wires{design};

  fp::Fpu fpu{"fpu", design};
  fpu.clock(clock);
  fpu.pins.bind(wires);

  Core core{"core", design};
  core.clock(clock);
  core.fpu.bind(wires);

  sc_core::sc_start();
  return 0;
} catch (const fpusim::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
