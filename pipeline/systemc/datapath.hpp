// The FPU's units: a module for each slice, holding a module for each of its stages.
#pragma once

#include <memory>

#include "pipeline/stages/request.hpp"
#include "pipeline/systemc/link.hpp"
#include "pipeline/systemc/pins.hpp"

namespace fpusim::pipeline {

using WritePorts = std::array<WriteBack, max_write_ports>;

// A stage, as a module: its pure function runs whenever a payload arrives.
class Stage : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(Stage);
  // `first_half` is that of a stage with no register inside it, or null.
  Stage(const sc_core::sc_module_name& name, Link& input, const StageDescription* first_half, Link& output,
        const Settings& settings);

 private:
  void evaluate();

  Link& input_;
  const StageDescription* first_half_;
  Link& output_;
  Settings settings_;
};

class Slice : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(Slice);
  Slice(const sc_core::sc_module_name& name, const Design& design, SlicePlace place, Timebase& time, WritePorts& ports);

  // At a clock edge, before the timebase advances.
  void start(const Request& request, Origin origin) { description_.start(request, links_.front()->send(origin)); }
  // At a clock edge too, for the instruction that issued in that cycle.
  void forward_addend(std::uint64_t issued, isa::Value value, bool boxed) {
    description_.set_addend(links_[1]->in_flight(issued + 1), value, boxed);
  }

  const SlicePlace& place() const { return place_; }
  // In the order of the stages, from the operand register on.
  const std::vector<std::unique_ptr<Link>>& links() const { return links_; }

 private:
  void write_back();

  SlicePlace place_;
  isa::Architecture architecture_;
  WritePorts& ports_;
  SliceDescription description_;
  std::vector<std::unique_ptr<Link>> links_;
  std::vector<std::unique_ptr<Stage>> stages_;
};

class Datapath {
 public:
  explicit Datapath(const Design& design);

  Slice& slice(Unit unit, int copy, const Request& request) {
    return *by_place_[index(unit, copy, request.path, request.format)];
  }

  // Moves every payload on. The stages run in the present delta cycle, so results() is settled in the next.
  void advance() {
    for (WriteBack& port : ports_) port = {};
    time_.advance();
  }

  void reset() {
    ports_ = {};
    time_.reset();
  }

  std::uint64_t now() const { return time_.now(); }
  const std::vector<Link*>& active_links() const { return time_.active(); }
  const WritePorts& results() const { return ports_; }
  const std::vector<std::unique_ptr<Slice>>& slices() const { return slices_; }

 private:
  static constexpr int index(Unit unit, int copy, Path path, isa::FpFormat format) {
    const int instance = static_cast<int>(unit) * max_unit_count + copy;
    return (instance * path_count + static_cast<int>(path)) * isa::fp_format_count + static_cast<int>(format);
  }

  Timebase time_;
  WritePorts ports_{};
  std::vector<std::unique_ptr<Slice>> slices_;
  std::array<Slice*, unit_count * max_unit_count * path_count * isa::fp_format_count> by_place_{};
};

}  // namespace fpusim::pipeline
