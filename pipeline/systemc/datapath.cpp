#include "pipeline/systemc/datapath.hpp"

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

Slice::Slice(const sc_core::sc_module_name& name, const Design& design, SlicePlace place, Timebase& time,
             WritePorts& ports)
    : sc_module(name),
      place_(place),
      architecture_(design.architecture),
      ports_(ports),
      description_(describe_slice(design, place.unit, place.path, place.format)) {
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

Datapath::Datapath(const Design& design) {
  for (const SlicePlace& place : slices_of(design)) {
    std::string name = place.name();
    std::replace(name.begin(), name.end(), '.', '_');
    slices_.push_back(std::make_unique<Slice>(name.c_str(), design, place, time_, ports_));
    by_place_[index(place.unit, place.copy, place.path, place.format)] = slices_.back().get();
  }
}

}  // namespace fpusim::pipeline
