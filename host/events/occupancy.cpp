#include "host/events/occupancy.hpp"

#include "pipeline/stages/request.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::host {
namespace {

using namespace pipeline;

// Lays steps out over cycles as the registers between them do.
class Schedule {
 public:
  Schedule& then(Step step, int registers_after) {
    if (registers_ > 0) cycles_.push_back({step, step});
    cycles_.back().last = step;
    registers_ = registers_after;
    return *this;
  }

  Schedule& rounder(const RounderCuts& cuts) {
    then(Step::normalize, cuts.count).then(Step::normalize, cuts.normalize);
    return then(Step::round, cuts.round).then(Step::flag, cuts.flag);
  }

  // Cycles beyond the last step only delay the result.
  std::vector<Steps> over(int latency) {
    cycles_.resize(latency, {Step::wait, Step::wait});
    return cycles_;
  }

 private:
  std::vector<Steps> cycles_;
  int registers_ = 1;
};

}  // namespace

std::vector<Steps> occupancy(const Design& design, const isa::Instruction& instruction, const Issue& issue) {
  const int latency = issue.latency;
  if (issue.unit == Unit::none) {
    const Step step = uses_memory(instruction.kind) ? Step::memory : Step::execute;
    return std::vector<Steps>(latency, {step, step});
  }

  Schedule schedule;
  switch (path_of(isa::fp_meaning(instruction.op).operation)) {
    case Path::multiply_add: {
      const int delay = issue.unit == Unit::fma ? design.addend_delay : 0;
      for (int cycle = 0; cycle < delay; ++cycle) schedule.then(Step::multiply_add, 1);
      const MultiplyAddCuts cuts{latency - delay};
      schedule.then(Step::unpack, cuts.unpack).then(Step::align, cuts.align).then(Step::multiply_add, cuts.compress);
      return schedule.then(Step::multiply_add, cuts.multiply_add).rounder(cuts.rounder).over(latency);
    }
    case Path::divide:
      schedule.then(Step::unpack, 1);
      for (int cycle = divide_overhead; cycle < latency; ++cycle) schedule.then(Step::divide, 1);
      return schedule.then(Step::align, 1).rounder(divide_cuts).over(latency);
    case Path::to_float: {
      const ToFloatCuts cuts{latency};
      schedule.then(Step::unpack, cuts.convert_unpack).then(Step::align, cuts.denormalize);
      return schedule.rounder(cuts.rounder).over(latency);
    }
    case Path::to_integer: {
      const ToIntegerCuts cuts{latency};
      return schedule.then(Step::round, cuts.integral).then(Step::flag, cuts.to_integer).over(latency);
    }
    default: return schedule.then(Step::execute, 0).over(latency);
  }
}

}  // namespace fpusim::host
