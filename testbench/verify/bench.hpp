// A unit, wired up, with a driver and a judge for each operation.
#pragma once

#include "testbench/verify/judge.hpp"

namespace fpusim::testbench::verify {

class Bench {
 public:
  // Throws InputError. A unit with a clock, but no out_valid and no declared latency, has its latency found by trial.
  Bench(const Description& description, Dut& dut);
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;

  const Description& description() const { return description_; }
  const Wiring& wiring() const { return wiring_; }
  const Judge& judge(int operation) const { return judges_[operation]; }
  int operation_count() const { return static_cast<int>(judges_.size()); }

  void play(std::span<const Step> script, Run& run, const std::filesystem::path& waveform = {}) {
    driver_.play(script, run, waveform);
  }

  // Operations on everyday operands, one after the other with no gap, always the same.
  Script ordinary_steps(int operation, int count) const;

 private:
  int right_results(std::span<const Step> script);
  void settle_latency(int operation);

  const Description& description_;
  Wiring wiring_;
  Driver driver_;
  std::vector<Judge> judges_;
};

}  // namespace fpusim::testbench::verify
