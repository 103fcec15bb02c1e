// The bare cluster in SystemC and in RTL, on the same random pins.
#include "pipeline/systemc/cluster.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <map>

#include "isa/row.hpp"
#include "pipeline/design/config.hpp"
#include "pipeline/design/cuts.hpp"
#include "pipeline/systemc/kernel_context.hpp"
#include "rtl_model/fpu/rtl_fpu.hpp"
#include "support/random.hpp"

namespace fpusim::rtl {
namespace {

using namespace pipeline;

VerilatorJob cluster_job(const Design& design) {
  return {.top = "fpu_cluster",
          .arguments = {"--assert", "--x-assign", "unique", "--x-initial", "unique", "--unroll-count", "256",
                        "-Wno-fatal", "-GDesign=" + design_literal(design), "-y", ".", "fpu_pkg.sv", "fpu_cluster.sv"},
          .files = fpu_sources(),
          .pins = {"rst_ni", "*_i", "*_o"}};
}

class ClusterBench {
 public:
  explicit ClusterBench(const Design& design) : design_(design) {
    cluster_.clock(clock_);
    cluster_.pins.bind(wires_);
    for (const isa::Row& row : isa::rows()) {
      if (row.is_in(design.architecture) && row.kind >= isa::Kind::fp_add && row.kind <= isa::Kind::fp_misc) {
        computations_.push_back(computation_of(isa::decode(row.match, design.architecture), 0));
      }
    }
  }

  void cycle(bool in_reset) {
    flush_ = random_.one_in(60);
    set(wires_.reset_n, "rst_ni", !in_reset);
    set(wires_.flush, "flush_i", flush_);
    set(wires_.enable, "enable_i", !random_.one_in(10));
    set(wires_.result_ready, "result_ready_i", !random_.one_in(6));
    for (int port = 0; port < issue_.count(); ++port) {
      // Most operations that were not ready stay on offer, or the subnormal penalty would never pass.
      const bool stays =
          !wires_.reply[port].read().ready && wires_.issue[port].read().addend_wait == 0 && !random_.one_in(8);
      const ClusterRequest request = stays ? wires_.issue[port].read() : random_request();
      wires_.issue[port].write(request);
      issue_.write(port, request);
    }
    set_clock(false);
    if (!in_reset) compare();
    if (!in_reset) follow();
    set_clock(true);
  }

  std::map<std::string, int> seen;

 private:
  struct Due {
    std::uint64_t cycle;
    ClusterRequest request;
  };

  void set(Wire<bool>& wire, const char* pin, bool value) {
    wire.write(value);
    rtl_.pin(pin).set(value);
  }

  void set_clock(bool level) {
    set(clock_, "clk_i", level);
    sc_core::sc_start(1, sc_core::SC_NS);
    rtl_.eval();
  }

  isa::Value random_operand(isa::FpFormat format) {
    const int flen = design_.architecture.flen();
    if (random_.one_in(8)) return random_.bits(data_width(design_.architecture));
    // Short significands give exact quotients and roots.
    const int zeros = random_.one_in(2) ? isa::info(format).precision - random_.between(1, 4) : 0;
    return isa::box(random_.bits(random_.pick({0, 5, 128, 128, 128})) >> zeros << zeros, format, flen);
  }

  // A late addend is found by its tag, so no two operations may share one.
  std::uint8_t unused_tag() {
    for (;;) {
      const auto tag = static_cast<std::uint8_t>(next_tag_++ % 32);
      bool is_used = std::ranges::count(due_, tag, [](const Due& due) { return due.request.tag; }) > 0;
      for (int port = 0; port < issue_.count(); ++port) is_used = is_used || wires_.issue[port].read().tag == tag;
      if (!is_used) return tag;
    }
  }

  ClusterRequest random_request() {
    const Computation& work = random_.pick(computations_);
    ClusterRequest request{
        .valid = random_.percent(80),
        .operation = static_cast<std::uint8_t>(work.operation),
        .format = static_cast<std::uint8_t>(work.format),
        .source_format = static_cast<std::uint8_t>(work.source_format),
        .rounding = static_cast<std::uint8_t>(random_.below(5)),
        .variant = has_variant(work.operation) ? work.variant : static_cast<std::uint8_t>(random_.below(32)),
        .a = random_operand(work.source_format),
        .b = random_operand(work.source_format),
        .c = random_operand(work.source_format),
        .tag = unused_tag(),
        .mask = !random_.one_in(5),
        .fixed_time = random_.one_in(5),
        .cancel = random_.one_in(10)};
    for (const auto& [cycle, older] : due_) {
      const int lead = rules_.of(Operation{older.operation}, isa::FpFormat{older.format}).addend_lead;
      if (cycle > now_ && cycle <= now_ + lead && row_of(Operation{older.operation}).gives_fp) {
        request.addend_wait = static_cast<std::uint8_t>(cycle - now_);
        request.addend_tag = older.tag;
      }
    }
    return request;
  }

  void compare() {
    for (int port = 0; port < result_.count(); ++port) REQUIRE(wires_.result[port].read() == result_.read(port));
    for (int port = 0; port < reply_.count(); ++port) REQUIRE(wires_.reply[port].read() == reply_.read(port));
    REQUIRE(wires_.busy.read() == (rtl_.pin("busy_o").get() != 0));
  }

  // Holds the pins to their promises: each operation that is taken gives one result, at its latency. One that
  // stops gives it when the timing rules say.
  void follow() {
    REQUIRE(wires_.busy.read() == !due_.empty());
    std::ptrdiff_t results = 0;
    for (int port = 0; port < result_.count(); ++port) {
      const ClusterResult& result = wires_.result[port].read();
      if (!result.valid) continue;
      ++results;
      REQUIRE(std::ranges::any_of(due_, [&](const Due& due) {
        return due.cycle == now_ && due.request.tag == result.tag && due.request.mask == result.mask;
      }));
      if (!result.mask) REQUIRE((result.flags == 0 && result.value == 0));
      ++seen[result.mask ? "result" : "masked result"];
    }
    REQUIRE(results == std::ranges::count(due_, now_, &Due::cycle));

    if (flush_) {
      const auto divides = [&](const Due& due) {
        return due.cycle > now_ + divide_overhead && path_of(Operation{due.request.operation}) == Path::divide;
      };
      seen["flush in mid-divide"] += std::ranges::any_of(due_, divides);
      due_.clear();
    } else if (wires_.enable.read() && (wires_.result_ready.read() || results == 0)) {
      take_operations();
      std::erase_if(due_, [&](const Due& due) { return due.cycle == now_; });
      ++now_;
    }
  }

  void take_operations() {
    for (int port = 0; port < reply_.count(); ++port) {
      const ClusterRequest& request = wires_.issue[port].read();
      const ClusterReply& reply = wires_.reply[port].read();
      ++seen[fmt::format("stall {}", reply.stall)];
      if (!reply.ready) continue;
      if (request.cancel) break;
      const int promised = reply.exits_early ? design_.div.early_exit_latency : reply.latency;
      const Timing timing = rules_.actual(Operation{request.operation}, isa::FpFormat{request.format},
                                          isa::FpFormat{request.source_format}, {request.a, request.b, request.c});
      const int latency = timing.rule.may_stop && !request.fixed_time ? timing.rule.latency : promised;
      REQUIRE(latency <= promised);
      due_.push_back({now_ + latency, request});
      seen["stop"] += latency < promised;
      seen["masked stop"] += latency < promised && !request.mask;
      ++seen[fmt::format("port {}", port)];
      seen["early exit"] += reply.exits_early;
      seen["late addend"] += request.addend_wait > 0 && row_of(Operation{request.operation}).fp_operands == 3;
    }
  }

  Design design_;
  Rules rules_{design_};
  KernelContext kernel_;
  Wire<bool> clock_{"clock"};
  ClusterWires wires_{design_};
  Cluster cluster_{"cluster", design_};
  Verilated rtl_{cluster_job(design_), 1};
  Channel<ClusterRequest> issue_{rtl_, "issue", "_i", design_.issue_ports()};
  Channel<ClusterReply> reply_{rtl_, "issue", "_o", design_.issue_ports()};
  Channel<ClusterResult> result_{rtl_, "result", "_o", design_.fpu.write_ports};

  Random random_{1};
  std::vector<Computation> computations_;
  std::vector<Due> due_;
  std::uint64_t now_ = 0;
  unsigned next_tag_ = 0;
  bool flush_ = false;
};

void check_cluster(const std::vector<std::string>& settings, const std::vector<std::string>& must_see) {
  ClusterBench bench{load_configuration("default", settings).design};
  for (int cycle = 0; cycle < 30'000; ++cycle) bench.cycle(cycle == 0);
  for (const std::string& what : must_see) CHECK_MESSAGE(bench.seen[what] > 10, what);
}

}  // namespace

TEST_CASE("model and RTL of a wide cluster agree through flushes, masks, cancels, stalls and late addends") {
  check_cluster({"fpu.extensions=f,zfa", "host.issue_width=2", "fpu.write_ports=2", "fma.addend_delay=2", "div.count=3",
                 "misc.count=4", "misc.latency=4", "misc.interval=4"},
                {"result", "masked result", "flush in mid-divide", "early exit", "late addend", "stall 9", "stall 10"});
}

TEST_CASE("model and RTL of a cluster with four issue ports agree on dividers that stop at a zero remainder") {
  check_cluster(
      {"fpu.extensions=f", "fpu.issue_ports=4", "fpu.write_ports=4", "div.count=2", "div.exact_exit=true",
       "div.overlap=2", "div.sqrt_latency=20", "fma.count=2", "fma.addend_delay=2", "minmax.count=1", "to_int.count=2"},
      {"port 3", "stop", "masked stop", "flush in mid-divide", "early exit", "late addend", "stall 8", "stall 10"});
}

TEST_CASE("model and RTL of a narrow cluster agree on the subnormal penalty") {
  check_cluster({"fpu.extensions=f,zfhmin", "host.xlen=32", "fpu.subnormal_penalty=2"},
                {"result", "flush in mid-divide", "stall 5", "stall 8"});
}

}  // namespace fpusim::rtl
