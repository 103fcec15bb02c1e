#pragma once

#include "pipeline/tests/random_design.hpp"

namespace fpusim::pipeline::test {

template <class Enumeration>
Enumeration random_choice(Random& random, Enumeration last) {
  return static_cast<Enumeration>(random.between(0, static_cast<int>(last)));
}

// Mostly what a real core has, and now and then the most that the key allows.
inline int random_cycles(Random& random, int most = max_host_latency) {
  return random.one_in(30) ? most : random.between(0, 3);
}

inline void randomize_front_end(Design& design, Random& random) {
  BranchPrediction& branch = design.branch;
  branch = {.predictor = random_choice(random, Predictor::perfect),
            .counters = 1 << random.between(0, 12),
            .counter_bits = random.between(1, 4),
            .history_bits = random.between(1, 32),
            .history_delay = random_cycles(random, 8),
            .uses_address = random.percent(80),
            .block_bytes = 2 << random.between(0, 5),
            .choosers = 1 << random.between(0, 10),
            .targets = random.pick({0, 4, 64}),
            .target_ways = random.pick({0, 1, 4}),
            .indirect_targets = random.one_in(2),
            .return_stack = random.pick({0, 1, 8}),
            .taken_penalty = random_cycles(random),
            .decode_penalty = random_cycles(random),
            .return_penalty = random_cycles(random),
            .hits_redirect = random.one_in(3)};
  if (random.one_in(3)) branch.history_hash_bits = random.between(1, std::min(branch.history_bits, 20));
  design.fetch = {random.pick({0, 4, 16, 64}), random.pick({0, 1, 3, 256}), random.percent(70)};
}

inline void randomize_memory(Design& design, Random& random) {
  const auto shape = [&](int size_kib, int line_bytes) {
    return CacheShape{random.one_in(2) ? 0 : size_kib, 1 << random.between(0, 2), line_bytes,
                      random_choice(random, Replacement::random)};
  };
  design.icache = shape(1, 8 << random.between(0, 4));
  design.l2 = {shape(16, 128), random.pick({1, 12})};
  Cache& cache = design.cache;
  cache.replacement = random_choice(random, Replacement::random);
  cache.write_allocate = random.one_in(2);
  cache.misses = random.pick({0, 1, 4, 64});
  cache.refill_interval = random.pick({1, 8, 40});
  cache.write_back_penalty = random.pick({0, 16});
  design.prefetch = {random.pick({0, 1, 8}), random.between(1, 6)};
  design.store_queue = {.entries = random.pick({1, 2, 8, 128}),
                        .late_data = random.one_in(2),
                        .forwarding = random.one_in(2),
                        .forward_delay = random_cycles(random),
                        .drain_latency = random_cycles(random),
                        .drain_interval = random.between(1, 3),
                        .yields_to_loads = random.one_in(2),
                        .match_bits = random.pick({8, 12, 64}),
                        .match_bytes = random.pick({1, 8, 64})};
}

inline void randomize_in_order(InOrder& core, Random& random) {
  core = {.window = random.pick({0, 1, 8, 256}),
          .commit_width = random.between(1, 3),
          .fp_queue = random.pick({0, 0, 1, 4, 64}),
          .fp_interlock = random_cycles(random, 16),
          .fp_scoreboard_delay = random_cycles(random, 16),
          .write_after_write = random_choice(random, WriteAfterWrite::wait),
          .fp_overwrite_delay = random_cycles(random, 16),
          .integer_overwrite_delay = random_cycles(random, 16),
          .divide_blocks = random_choice(random, Blocked::everything),
          .divide_waits_for_units = random.one_in(3),
          .multiplier_port = random_choice(random, MultiplierPort::spare),
          .to_integer_yields = random.one_in(3),
          .write_stage = random.between(1, 3),
          .late_operands = random_cycles(random, 16),
          .integer_stores_wait = random.one_in(3),
          .fcsr_access = random_choice(random, FcsrOrder::at_commit),
          .fcsr_latency = random.between(1, 3),
          .fcsr_write_penalty = random_cycles(random),
          .fp_write_ports = random.between(0, 2),
          .loads_share_ports = random.one_in(2),
          .replay_penalty = random.pick({0, 0, 1, 5})};
}

// Any FPU on any host of this kind.
inline Design random_design(Random& random, HostKind kind) {
  Design design = random_design(random);
  if (kind == HostKind::simple) return design;
  Host& host = design.host;
  host.kind = kind;
  host.fp_load_latency = random_cycles(random);
  host.narrow_load_delay = random_cycles(random);
  host.multiply_bits_per_cycle = random.pick({0, 0, 8, 32});
  host.divide_bits_per_cycle = random.pick({0, 1, 2});
  host.wide_multiply_penalty = random_cycles(random);
  host.zero_quotient_exits = random.one_in(2);
  host.divide_shortcut_latency = random_cycles(random);
  host.divide_overlap = random_cycles(random, 16);
  host.to_integer_delay = random_cycles(random);
  host.from_integer_delay = random_cycles(random);
  design.fpu.issue_ports = random.between(0, max_issue_ports);
  randomize_front_end(design, random);
  randomize_memory(design, random);
  if (kind == HostKind::in_order) randomize_in_order(design.in_order, random);
  return find_impossibility(design) ? random_design(random, kind) : design;
}

}  // namespace fpusim::pipeline::test
