#include "pipeline/systemc/datapath.hpp"

#include <fmt/core.h>

#include <utility>

namespace fpusim::pipeline {

Stage::Stage(const sc_core::sc_module_name& name, Link& input, const StageDescription* first_half, Link& output,
             const Settings& settings)
    : sc_module(name), input_(input), first_half_(first_half), output_(output), settings_(settings) {
  SC_METHOD(evaluate);
  sensitive << input.arrival();
  dont_initialize();
}

void Stage::evaluate() {
  const StageDescription& stage = output_.driver();
  const PayloadStorage& in = input_.read();
  if (stage.step != nullptr && !stage.done(in, settings_)) {
    stage.step(in, input_.send(input_.origin()), settings_);
  } else if (first_half_ != nullptr) {
    PayloadStorage halfway;
    first_half_->run(in, halfway, settings_);
    stage.run(halfway, output_.send(input_.origin()), settings_);
  } else {
    stage.run(in, output_.send(input_.origin()), settings_);
  }
}

Slice::Slice(const sc_core::sc_module_name& name, const Design& design, Place place, Timebase& time, WritePorts& ports)
    : sc_module(name),
      place_(place),
      architecture_(design.architecture),
      ports_(ports),
      description_(
          describe_slice(design, place.path, place.format, design.pipelined(place.unit).latency[place.format])) {
  const StageDescription* first_half = nullptr;
  for (const StageDescription& stage : description_.stages) {
    if (stage.is_first_half && stage.registers == 0) {
      first_half = &stage;
      continue;
    }
    links_.push_back(std::make_unique<Link>(stage, time));
    if (links_.size() == 1) continue;
    stages_.push_back(std::make_unique<Stage>(std::string{stage.part()}.c_str(), *links_.rbegin()[1],
                                              std::exchange(first_half, nullptr), *links_.back(),
                                              description_.settings));
  }
  SC_METHOD(write_back);
  sensitive << links_.back()->arrival();
  dont_initialize();
}

void Slice::write_back() {
  const Answer answer = description_.finish(links_.back()->read());
  ports_[answer.port] = {true, answer.rd, answer.flags,
                         to_register(answer.value, answer.rd, place_.format, architecture_)};
}

std::string Slice::Place::name() const {
  return fmt::format("{}{}.{}{}", unit_names[static_cast<int>(unit)], copy, isa::info(format).name,
                     path == Path::to_integer ? "_to_integer" : "");
}

Datapath::Datapath(const Design& design) {
  for (int instance = 0; instance < unit_count * max_unit_count; ++instance) {
    for (int kind = 0; kind < path_count * isa::fp_format_count; ++kind) {
      const Slice::Place place{static_cast<Unit>(instance / max_unit_count), instance % max_unit_count,
                               static_cast<Path>(kind / isa::fp_format_count),
                               static_cast<isa::FpFormat>(kind % isa::fp_format_count)};
      if (place.copy >= design.count(place.unit) || !has_slice(design, place.unit, place.path, place.format)) continue;
      std::string name = place.name();
      std::replace(name.begin(), name.end(), '.', '_');
      slices_.push_back(std::make_unique<Slice>(name.c_str(), design, place, time_, ports_));
      by_place_[index(place.unit, place.copy, place.path, place.format)] = slices_.back().get();
    }
  }
}

}  // namespace fpusim::pipeline
