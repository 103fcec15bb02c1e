#include "host/parts/direction.hpp"

#include <array>
#include <bit>
#include <vector>

namespace fpusim::host {
namespace {

using pipeline::BranchPrediction;

// Saturating counters, whose upper half of values says taken. They start at one end.
class CounterTable {
 public:
  CounterTable(int size, int bits, bool starts_taken = false)
      : half_(static_cast<std::uint8_t>(1 << (bits - 1))),
        counters_(size, static_cast<std::uint8_t>(starts_taken ? 2 * half_ - 1 : 0)) {}

  bool says_taken(std::uint64_t index) const { return counters_[index & (counters_.size() - 1)] >= half_; }

  [[gnu::always_inline]] void train(std::uint64_t index, bool taken, CounterUpdates& updates) {
    std::uint8_t& counter = counters_[index & (counters_.size() - 1)];
    if (counter != (taken ? 2 * half_ - 1 : 0)) updates.write(counter, taken ? counter + 1 : counter - 1);
  }

 private:
  std::uint8_t half_;
  std::vector<std::uint8_t> counters_;
};

// Chooses a counter by a branch's address and history.
class HistoryIndex {
 public:
  explicit HistoryIndex(const BranchPrediction& keys)
      : keys_(keys), index_bits_(std::max(std::countr_zero(static_cast<unsigned>(keys.counters)), 1)) {}

  // A short history meets the index's top bits, in which nearby branches differ least. A long one is folded.
  std::uint64_t operator()(const Branch& branch) const {
    if (keys_.history_row_bits != 0) return in_rows(branch);
    int bits = keys_.history_bits;
    std::uint64_t history = branch.history >> (64 - bits);
    if (keys_.history_hash_bits != 0) {
      history = (history * (multiplier >> (64 - bits)) << (64 - bits)) >> (64 - keys_.history_hash_bits);
      bits = keys_.history_hash_bits;
    }
    std::uint64_t index = keys_.uses_address ? branch.place : 0;
    for (history <<= std::max(index_bits_ - bits, 0); history != 0; history >>= index_bits_) index ^= history;
    return index;
  }

 private:
  // A row can be read before the address and the latest outcomes are known, since those choose only within it. The
  // index is built at the top of a word, where the history has its latest outcome.
  std::uint64_t in_rows(const Branch& branch) const {
    const int unfolded = keys_.history_bits - keys_.history_fold_bits;
    const std::uint64_t history = branch.history & ~(UINT64_MAX >> keys_.history_bits);
    std::uint64_t index = (history & ~(UINT64_MAX >> unfolded)) ^ (history << unfolded >> keys_.history_row_bits);
    const std::uint64_t place = keys_.uses_address ? branch.place : 0;
    index ^= std::uint64_t{reversed[place & ((1U << keys_.history_row_bits) - 1)]} << 56;
    return index >> (64 - index_bits_);
  }

  // Each byte with its bits in the opposite order. No row has more.
  static constexpr auto reversed = [] {
    std::array<std::uint8_t, 256> bytes{};
    for (unsigned byte = 1; byte < bytes.size(); ++byte)
      bytes[byte] = std::uint8_t(bytes[byte / 2] / 2 | byte % 2 << 7);
    return bytes;
  }();

  // A multiplicative hash takes the top bits of the fraction of a product with an irrational number: here √3 / 2.
  static constexpr std::uint64_t multiplier = 0xddb3d742c265539d;

  BranchPrediction keys_;
  int index_bits_;
};

struct NeverTaken final : DirectionPredictor {
  bool predicts_taken(const Branch& /*branch*/) const override { return false; }
};

struct BackwardTaken final : DirectionPredictor {
  bool predicts_taken(const Branch& branch) const override { return branch.is_backward; }
};

struct Oracle final : DirectionPredictor {
  bool predicts_taken(const Branch& branch) const override { return branch.is_taken; }
};

class Bimodal final : public DirectionPredictor {
 public:
  explicit Bimodal(const BranchPrediction& keys) : table_(keys.counters, keys.counter_bits) {}

  bool predicts_taken(const Branch& branch) const override { return table_.says_taken(branch.place); }
  void train(const Branch& branch, CounterUpdates& updates) override {
    table_.train(branch.place, branch.is_taken, updates);
  }

 private:
  CounterTable table_;
};

class Gshare final : public DirectionPredictor {
 public:
  explicit Gshare(const BranchPrediction& keys) : table_(keys.counters, keys.counter_bits), index_(keys) {}

  bool predicts_taken(const Branch& branch) const override { return table_.says_taken(index_(branch)); }
  void train(const Branch& branch, CounterUpdates& updates) override {
    table_.train(index_(branch), branch.is_taken, updates);
  }

 private:
  CounterTable table_;
  HistoryIndex index_;
};

// A counter for the branch's address chooses between a table for mostly taken branches and one for the others, so that
// branches which share a counter seldom disagree.
class BiMode final : public DirectionPredictor {
 public:
  explicit BiMode(const BranchPrediction& keys)
      : choosers_(keys.choosers, keys.counter_bits),
        tables_{CounterTable{keys.counters, keys.counter_bits}, {keys.counters, keys.counter_bits, true}},
        index_(keys) {}

  bool predicts_taken(const Branch& branch) const override {
    return tables_[choosers_.says_taken(branch.place)].says_taken(index_(branch));
  }
  void train(const Branch& branch, CounterUpdates& updates) override {
    const bool taken = branch.is_taken;
    const bool bias = choosers_.says_taken(branch.place);
    const std::uint64_t index = index_(branch);
    // A chooser stays as it is if it was wrong but its table was right.
    if (bias == taken || tables_[bias].says_taken(index) != taken) choosers_.train(branch.place, taken, updates);
    tables_[bias].train(index, taken, updates);
  }

 private:
  CounterTable choosers_;
  std::array<CounterTable, 2> tables_;
  HistoryIndex index_;
};

}  // namespace

std::unique_ptr<DirectionPredictor> make_predictor(const BranchPrediction& keys) {
  using enum pipeline::Predictor;
  switch (keys.predictor) {
    case none: break;
    case backward_taken: return std::make_unique<BackwardTaken>();
    case bimodal: return std::make_unique<Bimodal>(keys);
    case gshare: return std::make_unique<Gshare>(keys);
    case bi_mode: return std::make_unique<BiMode>(keys);
    case perfect: return std::make_unique<Oracle>();
  }
  return std::make_unique<NeverTaken>();
}

}  // namespace fpusim::host
