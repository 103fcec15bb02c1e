// What a testbench does to the FPU, beyond what a well-behaved core would.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "host/simple/hooks.hpp"
#include "support/random.hpp"

namespace fpusim::testbench {

// Results are refused at random, and idle pins carry junk.
struct Stress {
  static constexpr std::uint64_t never = UINT64_MAX;

  std::uint64_t seed = 1;
  // From the instruction of this number on, load data comes at random times, and so in any order.
  std::uint64_t late_loads_from = never;
  // Whether such data may come while the FPU is frozen.
  bool loads_in_freezes = true;
};

// Loads whose data the host still owes.
class LateLoads {
 public:
  void add(const pipeline::LoadData& load) { owed_.push_back(load); }
  bool empty() const { return owed_.empty(); }

  // The load to deliver in one cycle: any that is owed, or none. The rate changes now and then, so that loads pile up.
  std::optional<pipeline::LoadData> draw(Random& random) {
    if (random.one_in(200)) percent_ = random.pick({4, 15, 50, 100});
    if (owed_.empty() || !random.percent(percent_)) return std::nullopt;
    std::swap(owed_[random.below(owed_.size())], owed_.back());
    const pipeline::LoadData load = owed_.back();
    owed_.pop_back();
    return load;
  }

 private:
  std::vector<pipeline::LoadData> owed_;
  int percent_ = 15;
};

// Applies a Stress to the SystemC host core's outputs.
class Stressor final : public host::Disturber {
 public:
  Stressor(const pipeline::Design& design, const Stress& stress);

  bool takes_load(const pipeline::LoadData& load, std::uint64_t number) override;
  bool owes_loads() const override { return !late_loads_.empty(); }
  void disturb(host::CoreOutputs& outputs, std::span<const isa::Record> offered) override;
  void disturb_frozen(host::CoreOutputs& outputs) override;

 private:
  pipeline::IssueRequest junk_request();
  pipeline::LoadData disturbed(pipeline::LoadData load);
  bool accepts_results();

  Stress stress_;
  int issue_width_;
  int xlen_;
  int flen_;
  Random random_;
  LateLoads late_loads_;
  bool must_not_freeze_ = false;  // because of the load data in the next cycle
  int refusal_percent_ = 0;
};

}  // namespace fpusim::testbench
