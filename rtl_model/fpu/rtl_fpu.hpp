// The Verilated coprocessor or cluster of one design, with its pins as the model's channels.
#pragma once

#include "pipeline/systemc/cluster_pins.hpp"
#include "pipeline/systemc/datapath.hpp"
#include "rtl_model/fpu/fpu_build.hpp"
#include "rtl_model/fpu/sources.hpp"

namespace fpusim::rtl {

// The pins of one channel, each holding `count` values side by side: one for each issue slot or result port.
template <pipeline::Payload T>
class Channel {
 public:
  static constexpr std::size_t size = std::tuple_size_v<decltype(T{}.fields())>;

  Channel(const Verilated& model, const std::string& prefix, const char* suffix, int count) : count_(count) {
    std::string_view fields = T::field_names;
    for (std::size_t i = 0; i < size; ++i) {
      names_[i] = prefix + "_" + std::string{pipeline::take_field_name(fields)};
      pins_[i] = model.pin(names_[i] + suffix);
    }
  }

  void write(int index, const T& channel) const {
    for_each_field(channel, [&](std::size_t i, isa::Value value) {
      count_ == 1 ? pins_[i].set(value) : pins_[i].set(index * width(i), width(i), value);
    });
  }

  isa::Value read(int index, std::size_t field) const {
    return count_ == 1 ? pins_[field].get() : pins_[field].get(index * width(field), width(field));
  }

  T read(int index) const {
    return [&]<class... Field, std::size_t... I>(std::tuple<const Field&...>*, std::index_sequence<I...>) {
      return T{static_cast<Field>(read(index, I))...};
    }(static_cast<decltype(T{}.fields())*>(nullptr), std::make_index_sequence<size>{});
  }

  int count() const { return count_; }
  int width(std::size_t field) const { return pins_[field].width() / count_; }
  const std::string& name(std::size_t field) const { return names_[field]; }

  // Calls visit(index, value).
  static void for_each_field(const T& channel, const auto& visit) {
    std::size_t i = 0;
    std::apply([&](const auto&... value) { (visit(i++, isa::Value{value}), ...); }, channel.fields());
  }

 private:
  int count_;
  std::array<Signal, size> pins_;
  std::array<std::string, size> names_;
};

// What both tops have.
class RtlTop {
 public:
  // Takes a model that FpuBuild has powered on, and gives it one clock edge in reset, with every input low.
  RtlTop(Verilated model, Top top);

  // Lowers the clock, and lets the outputs follow the inputs. Both throw RtlStopped if an assertion fails.
  void settle() {
    clock_.set(0);
    model_.eval();
  }
  void clock_edge() {
    clock_.set(1);
    model_.eval();
  }

  // The output of a stage or of a part of one, such as "align" or "count". Throws InputError if the RTL has none.
  struct StageOutput {
    Signal valid;
    Signal data;
  };
  StageOutput stage_output(const pipeline::SlicePlace& place, std::string_view stage) const;

 protected:
  Verilated model_;

 private:
  Top top_;
  Signal clock_;
};

// In each top, each_input() and each_output() call visit(name, a's pin, b's pin), where `a` is the model's wires or
// another instance. Only a pin that is not a channel needs its name.
struct RtlFpu : RtlTop {
  using Wires = pipeline::Wires;

  explicit RtlFpu(Verilated model) : RtlTop(std::move(model), Top::coprocessor) {}

  static void each_input(const auto& a, const RtlFpu& b, const auto& visit) {
    visit("rst_n", a.reset_n, b.reset_n);
    visit("", a.issue, b.issue);
    visit("", a.load, b.load);
    visit("result_ready", a.result_ready, b.result_ready);
  }
  static void each_output(const auto& a, const RtlFpu& b, const auto& visit) {
    visit("", a.result, b.result);
    visit("", a.store, b.store);
    visit("fcsr", a.fcsr, b.fcsr);
    visit("", a.reply, b.reply);
    visit("issue_stall", a.stall, b.stall);
  }

  const Signal reset_n = model_.pin("rst_ni");
  const Channel<pipeline::IssueRequest> issue{model_, "issue", "_i", model_.pin("issue_valid_i").width()};
  const Channel<pipeline::IssueReply> reply{model_, "issue", "_o", issue.count()};
  const Signal stall = model_.pin("issue_stall_o");
  const Channel<pipeline::LoadData> load{model_, "load", "_i", 1};
  const Channel<pipeline::StoreData> store{model_, "store", "_o", 1};
  const Channel<pipeline::WriteBack> result{model_, "result", "_o", model_.pin("result_valid_o").width()};
  const Signal result_ready = model_.pin("result_ready_i");
  const Signal fcsr = model_.pin("fcsr_o");
};

struct RtlCluster : RtlTop {
  using Wires = pipeline::ClusterWires;

  explicit RtlCluster(Verilated model) : RtlTop(std::move(model), Top::cluster) {}

  static void each_input(const auto& a, const RtlCluster& b, const auto& visit) {
    visit("rst_n", a.reset_n, b.reset_n);
    visit("enable", a.enable, b.enable);
    visit("flush", a.flush, b.flush);
    visit("", a.issue, b.issue);
    visit("result_ready", a.result_ready, b.result_ready);
  }
  static void each_output(const auto& a, const RtlCluster& b, const auto& visit) {
    visit("", a.result, b.result);
    visit("busy", a.busy, b.busy);
    visit("", a.reply, b.reply);
  }

  const Signal reset_n = model_.pin("rst_ni");
  const Signal enable = model_.pin("enable_i");
  const Signal flush = model_.pin("flush_i");
  const Channel<pipeline::ClusterRequest> issue{model_, "issue", "_i", model_.pin("issue_valid_i").width()};
  const Channel<pipeline::ClusterReply> reply{model_, "issue", "_o", issue.count()};
  const Channel<pipeline::ClusterResult> result{model_, "result", "_o", model_.pin("result_valid_o").width()};
  const Signal result_ready = model_.pin("result_ready_i");
  const Signal busy = model_.pin("busy_o");
};

}  // namespace fpusim::rtl
