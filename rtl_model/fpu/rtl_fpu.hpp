// The Verilated FPU of one design, with its pins as the model's channels.
#pragma once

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

class RtlFpu {
 public:
  // Takes a model that FpuBuild has powered on, and gives it one clock edge in reset, with every input low.
  explicit RtlFpu(Verilated model);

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

 private:
  Verilated model_;
  Signal clock_;

 public:
  const Signal reset_n;
  const Channel<pipeline::IssueRequest> issue;
  const Channel<pipeline::IssueReply> reply;
  const Signal stall;
  const Channel<pipeline::LoadData> load;
  const Channel<pipeline::StoreData> store;
  const Channel<pipeline::WriteBack> result;
  const Signal result_ready;
  const Signal fcsr;
};

}  // namespace fpusim::rtl
