#include "testbench/random/random_program.hpp"

#include <algorithm>

#include "testbench/random/composer.hpp"

namespace fpusim::testbench {
namespace {

class RandomProgram final : public isa::Program {
 public:
  RandomProgram(const isa::Architecture& architecture, std::uint64_t instructions, std::uint64_t seed, Aim aim)
      : architecture_(architecture), random_(seed), composer_(architecture, random_.next(), aim), left_(instructions) {}

  isa::Batch next(std::uint64_t cycle) override {
    if (left_ == 0) {
      outcome_.state = isa::Outcome::State::exited;
      return {};
    }
    isa::Batch batch;
    if (phase_.empty()) {
      if (random_.one_in(24)) batch.state = &composer_.scramble_state();
      phase_ = composer_.next_phase(cycle_read_follows_);
      if (cycle_read_follows_) phase_.front().result = architecture_.xlen == 32 ? cycle & 0xffffffff : cycle;
    }
    const std::uint64_t wanted = 1 + random_.below(random_.pick({1, 4, 32, 256, 1024}));
    batch.records = phase_.first(std::min<std::uint64_t>({wanted, phase_.size(), left_}));
    phase_ = phase_.subspan(batch.records.size());
    left_ -= batch.records.size();
    batch.cycle_read_follows = cycle_read_follows_ = phase_.empty() && left_ > 0 && random_.one_in(6);
    return batch;
  }

  const isa::Architecture& architecture() const override { return architecture_; }
  const isa::Symbols& symbols() const override { return symbols_; }
  const isa::Outcome& outcome() const override { return outcome_; }

 private:
  isa::Architecture architecture_;
  Random random_;
  Composer composer_;
  std::span<isa::Record> phase_;  // what is left of it
  std::uint64_t left_;
  bool cycle_read_follows_ = false;
  isa::Symbols symbols_;
  isa::Outcome outcome_;
};

}  // namespace

std::unique_ptr<isa::Program> random_program(const isa::Architecture& architecture, std::uint64_t instructions,
                                             std::uint64_t seed, Aim aim) {
  return std::make_unique<RandomProgram>(architecture, instructions, seed, aim);
}

}  // namespace fpusim::testbench
