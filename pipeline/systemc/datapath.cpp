#include "pipeline/systemc/datapath.hpp"

#include <utility>

namespace fpusim::pipeline {

Slice::Slice(const sc_core::sc_module_name& name, const Design& design, SlicePlace place, Timebase& time,
             WritePorts& ports, const Replacements& replacements)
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
    const StageSocket socket{place, *links_.rbegin()[1], *links_.back(), description_.settings,
                             std::exchange(first_half, nullptr)};
    const std::string stage_name{stage.part()};
    std::unique_ptr<Stage> own = replacements.stage ? replacements.stage(stage_name.c_str(), socket) : nullptr;
    stages_.push_back(own ? std::move(own) : std::make_unique<Stage>(stage_name.c_str(), socket));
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

Datapath::Datapath(const Design& design, const Replacements& replacements) {
  for (const Unit unit : all_units) {
    for (int copy = 0; replacements.unit && copy < design.count(unit); ++copy) {
      const std::string name = std::string{row_of(unit).name} + std::to_string(copy);
      modules_[static_cast<int>(unit)][copy] = replacements.unit(name.c_str(), unit, copy);
    }
  }
  for (const SlicePlace& place : slices_of(design)) {
    if (module(place.unit, place.copy) != nullptr) continue;
    std::string name = place.name();
    std::replace(name.begin(), name.end(), '.', '_');
    slices_.push_back(std::make_unique<Slice>(name.c_str(), design, place, time_, ports_, replacements));
    by_place_[index(place.unit, place.copy, place.path, place.format)] = slices_.back().get();
  }
}

}  // namespace fpusim::pipeline
