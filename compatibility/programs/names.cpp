// The names in the release's headers of the SystemC FPU. One that is renamed stays as an alias.
#include <iostream>

#include "pipeline/config/config.hpp"
#include "pipeline/systemc/fpu.hpp"

namespace fp = fpusim::pipeline;
using fpusim::isa::FpFormat;

// These need only be there. Those that the functions below use are left out.
namespace present {
using fp::Cache, fp::cause_count, fp::Divider, fp::drive, fp::FpuControl, fp::Host, fp::max_issue_width,
    fp::max_latency, fp::max_unit_count, fp::max_write_ports, fp::Observers, fp::Pins, fp::PipelinedUnit,
    fp::unit_count, fp::Wire;
using fpusim::isa::Architecture, fpusim::isa::Record, fpusim::isa::Register, fpusim::isa::Value;
}  // namespace present

namespace {

template <class... Values>
void show(const char* what, const Values&... values) {
  std::cout << what;
  ((std::cout << ' ' << static_cast<long long>(values)), ...);
  std::cout << '\n';
}

void design_fields() {
  fp::Design design = fp::load_configuration("wide", {"mul.count=1", "cache.size_kib=8"}).design;
  design.fma.latency[FpFormat::f16] = 5;
  design.convert.interval = fp::ByFormat{2};
  const auto& has = design.architecture;
  show("architecture", has.xlen, has.flen(), has.d, has.q, has.zfh, has.zfhmin, has.zfa, has.zfbfmin,
       has.flush_subnormals);
  for (const fp::PipelinedUnit& unit : {design.fma, design.add, design.mul, design.convert, design.misc}) {
    show("unit", unit.count, unit.latency[FpFormat::f16], unit.latency[FpFormat::f64], unit.interval[FpFormat::f32]);
  }
  const auto& divider = design.div;
  show("div", divider.count, divider.bits_per_cycle, divider.early_exit, divider.latency[FpFormat::f128],
       divider.early_exit_latency, divider.overlap);
  show("fpu", design.addend_delay, design.fpu.bypass, design.fpu.write_ports, design.fpu.subnormal_penalty);
  const auto& host = design.host;
  show("host", host.issue_width, host.load_latency, host.multiply_latency, host.divide_latency, host.branch_penalty);
  show("cache", design.cache.size_kib, design.cache.ways, design.cache.line_bytes, design.cache.miss_penalty,
       design.cache.lines());
  using enum fp::Unit;
  for (const fp::Unit unit : {fma, add, mul, div, convert, misc}) {
    std::cout << fp::unit_names[static_cast<int>(unit)] << ' ' << design.count(unit) << '\n';
  }
  show("pipelined", design.pipelined(add).latency[FpFormat::bf16], design == fp::Design{});
}

void configurations() {
  const fp::Configuration loaded =
      fp::load_with_places("default", {fp::Setting{.text = "fma.count=2", .place = "here"}});
  // Later versions warn that the second unit is idle.
  show("loaded", loaded.description.empty(), loaded.warnings.size() > 1, fp::preset_names().empty(),
       fp::to_toml(loaded.design).empty());
  for (const std::string& setting : fp::to_settings(loaded.design)) std::cout << setting << '\n';
  try {
    fp::load_configuration("default", {"fma.latency=1", "fma.interval=2"});
  } catch (const fp::ImpossibleDesign& error) {
    show("impossible", error.reason.empty());
  }
  try {
    fp::load_configuration("default", {"no.such=1"});
  } catch (const fpusim::InputError&) {
    show("refused");
  }
}

struct Counter : fp::Observer {
  void observe(const fp::Events& events) override {
    const fp::Issue& issue = events.issues[0];
    const fp::Stall& stall = events.stalls[0];
    show("issue", events.records.size(), issue.cycle, issue.latency, issue.interval, issue.lane,
         issue.unit == fp::Unit::none);
    show("stall", stall.instruction, stall.cycles, stall.cause == fp::Cause::drain);
  }
};

void events() {
  // The stall pin is compared with these numbers.
  using enum fp::Cause;
  for (const fp::Cause cause : {none, branch, load_use, fp_dependency, integer_dependency, subnormal, write_order, fcsr,
                                divider_busy, unit_busy, write_port, drain, cache_miss, back_pressure}) {
    std::cout << fp::cause_names[static_cast<int>(cause)] << ' ' << static_cast<int>(cause) << '\n';
  }
  const fp::Issue issue{.cycle = 9, .latency = 4, .interval = 2, .unit = fp::Unit::none, .lane = 1};
  const fp::Stall stall{.instruction = 3, .cycles = 5, .cause = drain};
  Counter{}.observe({.records = {}, .issues = {&issue, 1}, .stalls = {&stall, 1}});
}

void payloads() {
  fp::Operands<32> operands{};
  operands.a = fp::Bits<32>{0x3f800000};
  show("bits", operands.a.slice<8>(23).to_int(), concat(fp::Bits<5>{19}, fp::Bits<3>{}).value());
}

// A division that waits for a load, and a store that waits for the division, with every field of every pin.
class Core : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clock{"clock"};
  fp::HostPins pins;

  SC_HAS_PROCESS(Core);
  Core(const sc_core::sc_module_name& name, const fp::Design& design) : sc_module(name), pins(design) {
    SC_THREAD(run);
    sensitive << clock.pos();
  }

 private:
  void run() {
    pins.reset_n.write(false);
    pins.result_ready.write(true);
    wait();
    pins.reset_n.write(true);
    issue(0xf00500d3);  // fmv.w.x f1, a0
    issue(0x00052107);  // flw f2, 0(a0)
    pins.load.write(fp::LoadData{.valid = true, .rd = 2, .format = 0, .value = 0x40400000});
    step();
    pins.load.write({});
    issue(0x1820f1d3);  // fdiv.s f3, f1, f2
    issue(0x00352027);  // fsw f3, 0(a0)
    step();
    sc_core::sc_stop();
  }

  void issue(std::uint32_t word) {
    pins.issue[0].write(
        fp::IssueRequest{.valid = true, .fixed_time = false, .instruction = word, .rs1 = 0x3f800000, .rs2 = 0});
    for (step(); !pins.reply[0].read().ready; step()) {
      if (++waits_ > 1000) SC_REPORT_FATAL(name(), "no reply");
      last_stall_ = pins.stall.read();
    }
    const fp::IssueReply reply = pins.reply[0].read();
    show("taken", waits_, last_stall_, reply.illegal, reply.latency);
    pins.issue[0].write({});
  }

  void step() {
    wait();
    const fp::WriteBack result = pins.result[0].read();
    const fp::StoreData store = pins.store.read();
    if (result.valid) show("result", result.rd, result.flags, static_cast<std::uint32_t>(result.value));
    if (store.valid) show("store", static_cast<std::uint32_t>(store.value), pins.fcsr.read());
  }

  int waits_ = 0;
  int last_stall_ = 0;
};

}  // namespace

int sc_main(int /*argc*/, char** /*argv*/) {
  design_fields();
  configurations();
  events();
  payloads();

  const fp::Design design;
  sc_core::sc_clock clock{"clock", 1, sc_core::SC_NS};
  fp::Wires wires{design};
  fp::Fpu fpu{"fpu", design};
  fp::FpuPins& pins = fpu.pins;
  fpu.clock(clock);
  pins.bind(wires);
  Core core{"core", design};
  core.clock(clock);
  core.pins.bind(wires);
  sc_core::sc_start();
  return 0;
}
