// Names for runs of instructions, so that one comparison tells whether the program goes the same way as before.
#pragma once

#include <cstring>
#include <unordered_map>

#include "host/out_of_order/answers.hpp"
#include "host/out_of_order/ring.hpp"

namespace fpusim::host {

// A run ends with a branch, or with anything else that redirects.
class Runs {
 public:
  static constexpr std::size_t longest = 32;

  // Of the run with which the records begin. There must be `longest` of them.
  RunAnswer name(const isa::Record* records) {
    const Run* run = latest_[records->pc / 2];
    if (run == nullptr || !run->begins(records)) [[unlikely]] {
      run = &find(records);
    }
    return {run->name, run->length, records[run->length - 1].redirects};
  }

  // Roughly.
  std::size_t bytes() const { return bytes_; }

 private:
  struct Run {
    struct Step {
      isa::Instruction instruction;
      std::uint64_t pc;
    };

    std::uint32_t name = 0;
    std::uint16_t length = 0;
    std::vector<Step> steps;

    bool begins(const isa::Record* records) const {
      bool has_left = false;
      for (const Step& step : steps) {
        if (has_left || step.pc != records->pc) return false;
        if (std::memcmp(&step.instruction, &records->instruction, sizeof step.instruction) != 0) return false;
        has_left = records++->redirects;
      }
      return true;
    }
  };

  [[gnu::noinline]] const Run& find(const isa::Record* records) {
    Run& run = by_address_[records->pc];
    latest_[records->pc / 2] = &run;
    if (run.length != 0 && run.begins(records)) return run;

    run = {++names_, 0, {}};
    for (const isa::Record& record : std::span{records, longest}) {
      run.steps.push_back({record.instruction, record.pc});
      ++run.length;
      if (record.redirects || record.instruction.kind == isa::Kind::branch) break;
    }
    bytes_ += sizeof run + run.steps.capacity() * sizeof(Run::Step);
    return run;
  }

  std::unordered_map<std::uint64_t, Run> by_address_;
  Ring<const Run*> latest_{1024};  // a quicker way there
  std::uint32_t names_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace fpusim::host
