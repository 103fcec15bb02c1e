// The units: a module for each slice, holding a module for each of its stages.
#pragma once

#include <memory>

#include "pipeline/systemc/pins.hpp"
#include "pipeline/systemc/replacements.hpp"

namespace fpusim::pipeline {

using WritePorts = std::array<WriteBack, max_write_ports>;

class Slice : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(Slice);
  Slice(const sc_core::sc_module_name& name, const Design& design, SlicePlace place, Timebase& time, WritePorts& ports,
        const Replacements& replacements);

  // At a clock edge, before the timebase advances.
  void start(const Request& request, Origin origin) { description_.start(request, links_.front()->send(origin)); }
  // At a clock edge too, for the operation that issued in that cycle.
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
  Datapath(const Design& design, const Replacements& replacements);

  // A copy of a unit has either slices or a user's module.
  Slice* slice(Unit unit, int copy, Path path, isa::FpFormat format) {
    return by_place_[index(unit, copy, path, format)];
  }
  UnitModule* module(Unit unit, int copy) { return modules_[static_cast<int>(unit)][copy].get(); }

  // Moves every payload on. The stages run in the present delta cycle, so results() is settled in the next.
  void advance() {
    for (WriteBack& port : ports_) port = {};
    time_.advance();
  }
  // For a user's unit, after advance().
  void give_result(int port, const WriteBack& result) { ports_[port] = result; }

  void reset() {
    ports_ = {};
    time_.reset();
  }

  // The owner announces each clock edge. The event comes a delta cycle later, when the stages have run.
  void announce_edge() { settled_.notify(sc_core::SC_ZERO_TIME); }
  const sc_core::sc_event& settled() const { return settled_; }

  std::uint64_t now() const { return time_.now(); }
  const std::vector<Link*>& active_links() const { return time_.active(); }
  const WritePorts& results() const { return ports_; }
  bool has_result() const { return std::ranges::any_of(ports_, &WriteBack::valid); }
  const std::vector<std::unique_ptr<Slice>>& slices() const { return slices_; }

 private:
  static constexpr int index(Unit unit, int copy, Path path, isa::FpFormat format) {
    const int instance = static_cast<int>(unit) * max_unit_count + copy;
    return (instance * path_count + static_cast<int>(path)) * isa::fp_format_count + static_cast<int>(format);
  }

  Timebase time_;
  WritePorts ports_{};
  sc_core::sc_event settled_;
  std::vector<std::unique_ptr<Slice>> slices_;
  std::array<Slice*, unit_count * max_unit_count * path_count * isa::fp_format_count> by_place_{};
  std::array<std::array<std::unique_ptr<UnitModule>, max_unit_count>, unit_count> modules_;
};

}  // namespace fpusim::pipeline
