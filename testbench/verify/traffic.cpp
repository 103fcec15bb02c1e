#include "testbench/verify/traffic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "support/error.hpp"
#include "support/random.hpp"
#include "testbench/verify/upsets.hpp"

namespace fpusim::testbench::verify {
namespace {

using Action = Step::Action;

// A short run still has enough batches to share out, and a long one lets the unit run long between resets.
constexpr std::uint64_t fewest_batches = 32;
constexpr std::uint64_t smallest_batch = 128;
constexpr std::uint64_t largest_batch = 8192;

// The operations of a plan take the indices of a run in turn, so each gets an equal share. A batch plays its indices
// in any order.
class Shares {
 public:
  Shares(std::uint64_t first, std::uint64_t end, std::size_t operations) : end_(end), step_(operations) {
    for (std::uint64_t index = first; index < std::min(end, first + step_); ++index) next_.push_back(index);
  }

  // The next index to play. If `same` is set, it is of the same operation as the last, while that has any left.
  std::uint64_t take(bool same, Random& random) {
    if (!same || last_ >= next_.size()) last_ = random.below(next_.size());
    const std::uint64_t index = next_[last_];
    if ((next_[last_] += step_) >= end_) next_.erase(next_.begin() + static_cast<std::ptrdiff_t>(last_));
    return index;
  }

 private:
  std::uint64_t end_;
  std::uint64_t step_;
  std::vector<std::uint64_t> next_;  // the next index of each operation that has any left
  std::size_t last_ = 0;
};

// Everything about a burst but its operands. Chances are in 256ths, so that one random word decides a whole step.
class Burst {
 public:
  Burst(const Bench& bench, const Plan& plan, bool is_short, Random& random)
      : bench_(bench), plan_(plan), random_(random) {
    const Wiring& wiring = bench.wiring();
    length_ = random.pick({16, 64, 128, 256});
    same_operation_ = random.one_in(4);
    same_mode_ = random.one_in(8);
    mode_ = static_cast<std::uint8_t>(random.next());
    if (wiring.clock) gap_ = random.pick({0, 0, 16, 96});
    if (wiring.out_ready || wiring.enable) stall_ = random.pick({0, 0, 8, 48});
    if (wiring.out_ready) hold_ = random.pick({0, 0, 16, 96});
    if (wiring.channels.size() > 1) delay_ = random.pick({0, 128});
    if (wiring.flush && !plan.exhaustive) flush_ = random.pick({0, 0, 0, 6});
    if (wiring.clock && random.one_in(16)) {
      length_ = 8;
      one_at_a_time_ = true;
    }
    const Description& description = bench.description();
    if (wiring.out_ready && !description.liberties.valid_waits_for_ready && !description.timing.sticky_valid) {
      await_ = random.pick({0, 0, 0, 64});
    }
    if (!is_short) return;
    // So that even a run of one batch tries the handshake in every way.
    length_ = random.between(1, 4);
    await_ *= 4;
    if (wiring.out_ready) hold_ = random.pick({0, 256});
    holds_long_ = random.one_in(32);
  }

  int length() const { return length_; }

  bool keeps_operation() const { return same_operation_; }

  bool may_flush() const { return flush_ != 0; }
  void forbid_flushes() { flush_ = 0; }

  void choose_mode(Step& step) {
    const std::vector<Rounding>& modes = bench_.wiring().operations[step.operation].modes;
    step.rounding = same_mode_ ? modes[mode_ % modes.size()] : random_.pick(modes);
  }

  // Gives the script's last step its timing, and adds what comes between it and the next operation.
  void surround(Script& script) {
    dice_ = random_.next();
    Step& step = script.back();
    const OperationWiring& wiring = bench_.wiring().operations[step.operation];
    if (happens(stall_)) step.stall = duration();
    if (happens(hold_)) step.hold = holds_long_ ? longest_hold : duration();
    step.awaits = happens(await_);
    if (happens(delay_)) {
      for (std::size_t i = 0; i < wiring.operands.size(); ++i) step.delay[i] = random_.one_in(2) ? duration() : 0;
    }
    if (happens(rarely) && !plan_.exhaustive) break_a_box(step, wiring);
    if (!wiring.unused_operands.empty() || step.unboxed != 0 || delay_ != 0) step.junk = random_.next();

    const bool flushes = happens(flush_);
    if (happens(gap_) || (flushes && random_.one_in(2))) {
      for (int left = duration(); left > 0; --left) add_junk(Action::idle, script);
    }
    if (flushes) add_junk(Action::flush, script);
    if (one_at_a_time_) script.push_back({.action = Action::wait});
  }

 private:
  static constexpr int rarely = 4;
  // For a unit that gives up on a result after a while.
  static constexpr std::uint8_t longest_hold = 255;

  bool happens(int chance) { return static_cast<int>((dice_ = std::rotr(dice_, 8)) & 0xff) < chance; }

  // Mostly short, but now and then long enough to fill a queue or to reach the end of a division.
  std::uint8_t duration() {
    return static_cast<std::uint8_t>(random_.between(1, random_.pick({1, 1, 1, 2, 2, 3, 8, 32})));
  }

  void break_a_box(Step& step, const OperationWiring& wiring) {
    const std::size_t operand = random_.below(wiring.operands.size());
    if (!wiring.operands[operand].boxed || bench_.judge(step.operation).capability().departures.unchecked_boxes) return;
    step.unboxed = static_cast<std::uint8_t>(1U << operand);
  }

  // Any earlier operation of the batch, in any mode, is junk that would give a wrong result or flag if it leaked.
  void add_junk(Action action, Script& script) {
    const Step& earlier = script[script.size() - 1 - random_.below(std::min<std::size_t>(script.size(), 64))];
    Step junk{.operands = earlier.operands, .junk = earlier.junk, .operation = earlier.operation, .action = action};
    if (junk.operation != Step::no_operation) {
      junk.rounding = random_.pick(bench_.wiring().operations[junk.operation].modes);
    }
    script.push_back(junk);
  }

  const Bench& bench_;
  const Plan& plan_;
  Random& random_;
  std::uint64_t dice_ = 0;
  int length_;
  bool same_operation_;
  bool same_mode_;
  std::uint8_t mode_;
  bool one_at_a_time_ = false;
  bool holds_long_ = false;
  int gap_ = 0;
  int stall_ = 0;
  int hold_ = 0;
  int await_ = 0;
  int delay_ = 0;
  int flush_ = 0;
};

}  // namespace

Traffic::Traffic(const Bench& bench, Plan plan) : bench_(bench), plan_(std::move(plan)) {
  if (plan_.exhaustive) {
    for (const int operation : plan_.operations) {
      const Judge& judge = bench.judge(operation);
      const auto inputs = input_count(judge.capability().operation);
      if (!inputs) {
        throw InputError(fmt::format("--exhaustive: the operands of {} have more than {} bits; choose others with --op",
                                     judge.capability().name, max_exhaustive_bits));
      }
      case_counts_.push_back(*inputs * judge.wiring().modes.size());
    }
    plan_.count = std::accumulate(case_counts_.begin(), case_counts_.end(), std::uint64_t{0});
    // Steps of the golden ratio visit each case once, and neighbours in time have nothing in common.
    stride_ = static_cast<std::uint64_t>(static_cast<double>(plan_.count) * (std::numbers::phi - 1));
    while (std::gcd(stride_, plan_.count) != 1) ++stride_;
  } else {
    for (const int operation : plan_.operations) {
      stimuli_.emplace_back(bench.judge(operation).capability().operation, plan_.seed,
                            bench.judge(operation).wiring().modes);
    }
  }
  if (plan_.count == 0) throw InputError("--count must be at least 1");
  batch_size_ = std::clamp(plan_.count / fewest_batches, smallest_batch, largest_batch);
}

void Traffic::pick_case(std::uint64_t index, Step& step) const {
  auto rest = static_cast<std::uint64_t>(ieee754::Uint128{index} * stride_ % plan_.count);
  std::size_t which = 0;
  while (rest >= case_counts_[which]) rest -= case_counts_[which++];
  step.operation = plan_.operations[which];
  const Judge& judge = bench_.judge(step.operation);
  const std::vector<Rounding>& modes = judge.wiring().modes;
  step.rounding = modes[rest % modes.size()];
  step.operands = input_at(judge.capability().operation, rest / modes.size());
}

Stimulus::Case Traffic::solve_case(std::uint64_t index, std::uint64_t seed, Step& step) {
  const std::size_t which = index % stimuli_.size();
  step.operation = plan_.operations[which];
  const Stimulus::Case solved = stimuli_[which].at(index / stimuli_.size(), seed);
  step.operands = solved.operands;
  // The unit will negate it back, so the case stays as hard as it was made.
  const Capability& capability = bench_.judge(step.operation).capability();
  for (std::size_t i = 0; i < step.operands.size(); ++i) {
    if (capability.negated[i]) step.operands[i] = step.operands[i] ^ sign_bit(capability.operation.operand_types()[i]);
  }
  return solved;
}

void Traffic::write_batch(std::uint64_t batch, Script& script) {
  Random random(Random(Random(plan_.seed).next() + batch).next());
  script.clear();
  const std::uint64_t first = batch * batch_size_;
  const std::uint64_t end = first + std::min(batch_size_, plan_.count - first);
  Shares shares(first, end, plan_.operations.size());
  Upsets upsets(bench_, random);
  Script sheltered;  // rare cases, held back from bursts in which a flush could discard them
  for (std::uint64_t index = first; index < end;) {
    Burst burst(bench_, plan_, upsets.precede_burst(script), random);
    for (int left = burst.length(); left > 0 && index < end; --left, ++index) {
      Step& step = script.emplace_back();
      if (plan_.exhaustive) {
        pick_case(index, step);
      } else {
        const std::uint64_t taken = shares.take(burst.keeps_operation(), random);
        const Stimulus::Case solved = solve_case(taken, random.next(), step);
        burst.choose_mode(step);
        step.rounding = solved.rounding.value_or(step.rounding);
        if (solved.is_rare && burst.may_flush()) {
          sheltered.push_back(step);
          script.pop_back();
          continue;
        }
      }
      burst.surround(script);
    }
    script.push_back({.action = Action::wait});
  }
  if (sheltered.empty()) return;
  Burst burst(bench_, plan_, false, random);
  burst.forbid_flushes();
  for (const Step& step : sheltered) {
    script.push_back(step);
    burst.surround(script);
  }
  script.push_back({.action = Action::wait});
}

}  // namespace fpusim::testbench::verify
