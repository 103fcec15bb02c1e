#include "host/events/occupancy.hpp"

#include <algorithm>

#include "pipeline/design/cuts.hpp"
#include "pipeline/stages/slices.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::host {
namespace {

// The step as which a diagram shows a stage, or a part of one.
Step step_of(std::string_view stage) {
  constexpr auto others = std::to_array<std::pair<std::string_view, Step>>({{"multiply", Step::multiply_add},
                                                                            {"add", Step::multiply_add},
                                                                            {"divide", Step::unpack},
                                                                            {"convert_unpack", Step::unpack},
                                                                            {"denormalize", Step::align},
                                                                            {"integral", Step::round},
                                                                            {"to_integer", Step::flag}});
  stage = stage.substr(0, stage.find('.'));
  for (const auto& [name, step] : others) {
    if (name == stage) return step;
  }
  const auto named = std::ranges::find(step_names, stage);
  return named == step_names.end() ? Step::execute : static_cast<Step>(named - step_names.begin());
}

}  // namespace

std::vector<Steps> occupancy(const pipeline::Design& design, const isa::Instruction& instruction, const Issue& issue) {
  if (issue.unit == pipeline::Unit::none) {
    const Step step = pipeline::uses_memory(instruction.kind) ? Step::memory : Step::execute;
    return std::vector<Steps>(issue.latency, {step, step});
  }
  const pipeline::Computation computation = pipeline::computation_of(instruction, 0);
  const pipeline::SliceDescription slice =
      describe_slice(design, issue.unit, path_of(issue.unit, computation.operation), computation.format);

  std::vector<Steps> cycles;
  int registers = slice.stages.front().registers;
  for (const pipeline::StageDescription& stage : std::span{slice.stages}.subspan(1)) {
    if (stage.step != nullptr) {
      cycles.insert(cycles.end(), issue.latency - pipeline::divide_overhead, {Step::divide, Step::divide});
      continue;
    }
    // With several registers after it, the stage before this one has had as many cycles.
    for (; registers > 1; --registers) cycles.push_back({cycles.back().last, cycles.back().last});
    const Step step = step_of(stage.name);
    if (registers == 1) cycles.push_back({step, step});
    cycles.back().last = step;
    registers = stage.registers;
  }
  // Cycles beyond the last stage only delay the result.
  cycles.resize(issue.latency, {Step::wait, Step::wait});
  return cycles;
}

}  // namespace fpusim::host
