// The coprocessor's pins, a struct for each channel. Field `valid` of channel `issue` is issue_valid_i in the RTL, and
// so on. The types have room for the widest design; a narrower one keeps the upper bits zero.
#pragma once

#include "isa/record.hpp"
#include "pipeline/design/design.hpp"
#include "pipeline/design/hazard.hpp"
#include "pipeline/systemc/channels.hpp"

namespace fpusim::pipeline {

struct IssueRequest {
  bool valid = false;
  bool fixed_time = false;        // time it as if its operands were normal numbers
  std::uint32_t instruction = 0;  // a compressed one comes expanded
  std::uint64_t rs1 = 0;
  std::uint64_t rs2 = 0;
  FPUSIM_FIELDS(valid, fixed_time, instruction, rs1, rs2)
};

struct IssueReply {
  bool ready = false;
  bool illegal = false;  // with ready: refused, and nothing changed
  std::uint8_t latency =
      0;  // with ready: the cycles until a unit's result; with div.exact_exit, a divide may take fewer
  FPUSIM_FIELDS(ready, illegal, latency)
};

// A load's data, in any cycle after its issue, frozen or not. While the FPU is idle, this also sets any register.
struct LoadData {
  bool valid = false;
  std::uint8_t rd = 0;
  std::uint8_t format = 0;
  isa::Value value = 0;
  FPUSIM_FIELDS(valid, rd, format, value)
};

// A store's data, in the cycle after its issue.
struct StoreData {
  bool valid = false;
  isa::Value value = 0;
  FPUSIM_FIELDS(valid, value)
};

// Every result, as it is written. The host takes those for x registers.
struct WriteBack {
  bool valid = false;
  isa::Register rd = 0;
  std::uint8_t flags = 0;
  isa::Value value = 0;
  FPUSIM_FIELDS(valid, rd, flags, value)
};

// The pins as ports or as signals: `ToFpu` and `FromFpu` are sc_in, sc_out or sc_signal.
template <template <class> class ToFpu, template <class> class FromFpu>
struct Pins {
  ToFpu<bool> reset_n{"reset_n"};  // synchronous
  sc_core::sc_vector<ToFpu<IssueRequest>> issue;
  sc_core::sc_vector<FromFpu<IssueReply>> reply;
  FromFpu<std::uint8_t> stall{"stall"};  // the Hazard for which slot 0 waits
  ToFpu<LoadData> load{"load"};
  FromFpu<StoreData> store{"store"};
  sc_core::sc_vector<FromFpu<WriteBack>> result;
  ToFpu<bool> result_ready{"result_ready"};  // refusing a result or a store freezes the FPU
  FromFpu<std::uint8_t> fcsr{"fcsr"};

  explicit Pins(const Design& design)
      : issue("issue", design.slots()), reply("reply", design.slots()), result("result", design.fpu.write_ports) {}

  void bind(auto& wires) {
    reset_n(wires.reset_n);
    issue(wires.issue);
    reply(wires.reply);
    stall(wires.stall);
    load(wires.load);
    store(wires.store);
    result(wires.result);
    result_ready(wires.result_ready);
    fcsr(wires.fcsr);
  }
};

// Every field of every pin: sc_trace(file, wires, "fpu").
template <template <class> class ToFpu, template <class> class FromFpu>
void sc_trace(sc_core::sc_trace_file* file, const Pins<ToFpu, FromFpu>& pins, const std::string& name) {
  trace_pins(file, name, "reset_n, issue, reply, stall, load, store, result, result_ready, fcsr", pins.reset_n,
             pins.issue, pins.reply, pins.stall, pins.load, pins.store, pins.result, pins.result_ready, pins.fcsr);
}

using FpuPins = Pins<sc_core::sc_in, sc_core::sc_out>;
using HostPins = Pins<sc_core::sc_out, sc_core::sc_in>;
using Wires = Pins<Wire, Wire>;

// Whether a result or a store is on the pins. Any result port may be valid without those below it.
bool has_output(const auto& pins) {
  // NOLINTNEXTLINE(modernize-loop-convert): in C++20, comparing the iterators of an sc_vector is ambiguous.
  for (std::size_t port = 0; port < pins.result.size(); ++port) {
    if (pins.result[port].read().valid) return true;
  }
  return pins.store.read().valid;
}

}  // namespace fpusim::pipeline
