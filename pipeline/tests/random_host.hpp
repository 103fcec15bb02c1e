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
            .hits_redirect = random.one_in(3),
            .target_reach = random.pick({0, 0, 10}),
            .update_delay = random_cycles(random),
            .block_of_end = random.one_in(2),
            .indirect_entries = random.pick({0, 0, 2}),
            .indirect_penalty = random_cycles(random),
            .history_row_bits = random.pick({0, 0, 1, 8})};
  branch.history_fold_bits = random.between(0, branch.history_bits);
  if (random.one_in(3)) branch.history_hash_bits = random.between(1, std::min(branch.history_bits, 20));
  design.fetch = {random.pick({0, 4, 16, 64}), random.pick({0, 1, 3, 256}),   random.percent(70),
                  random.between(0, 2),        random.pick({0, 0, 32, 1024}), random_cycles(random),
                  random.pick({0, 0, 1, 2})};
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

// Each kind of work has a pipe, and some have several, in any of the queues.
inline IssueQueueList random_queues(Random& random) {
  IssueQueueList queues{};
  const int count = random.between(1, max_issue_queues);
  const auto any_work = [&] { return set_of(random_choice(random, Work::auipc)); };
  for (int queue = 0; queue < count; ++queue) {
    queues[queue].entries = random.pick({1, 2, 8, max_queue_entries});
    std::generate_n(queues[queue].pipes.begin(), random.pick({1, 2, max_pipes}), any_work);
  }
  for (int work = 0; work < static_cast<int>(Work::auipc); ++work) {
    for (int copies = random.between(1, 3); copies > 0; --copies) {
      queues[random.below(count)].pipes[0] |= set_of(static_cast<Work>(work));
    }
  }
  return queues;
}

inline void randomize_out_of_order(OutOfOrder& core, Random& random) {
  core = {.dispatch_width = random.between(0, max_host_width),
          .commit_width = random.between(0, max_host_width),
          .reorder_buffer = random.pick({0, 1, 5, 64, 1024}),
          .integer_registers = random.pick({0, 0, 33, 40}),
          .fp_registers = random.pick({0, 0, 33, 40}),
          .load_queue = random.pick({0, 1, 16}),
          .queue_ports = random.between(0, 3),
          .queues = random.one_in(3) ? IssueQueueList{} : random_queues(random),
          .instructions_per_entry = random.between(1, 4),
          .early_commit = random.one_in(2),
          .fp_write_latency = random_cycles(random, max_latency),
          .release_delay = std::max(random_cycles(random), 1),
          .whole_groups = random.one_in(2),
          .steering = random_choice(random, QueueChoice::in_turn),
          .queue_delay = random_cycles(random, 16),
          .auipc_latency = random.between(1, 2),
          .split_conversions = random.one_in(2),
          .moves_borrow_pipes = random.one_in(2),
          .move_bypass = random.one_in(2),
          .recovery = random_choice(random, Recovery::at_commit),
          .restart_delay = random_cycles(random),
          .csr_latency = std::max(random_cycles(random), 1),
          .load_speculation = random_choice(random, LoadSpeculation::always),
          .dependence_entries = random.pick({1, 32}),
          .ordered_loads = random.one_in(2),
          .forward_lead = random.pick({0, 0, 1}),
          .replay_delay = random_cycles(random),
          .write_buffer = random.pick({0, 1, 8}),
          .write_buffer_bytes = random.pick({1, 16, 64})};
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
  if (kind == HostKind::out_of_order) {
    host.issue_width = random.between(1, max_host_width);
    randomize_out_of_order(design.out_of_order, random);
  }
  return find_impossibility(design) ? random_design(random, kind) : design;
}

inline Design random_zfinx_design(Random& random, HostKind kind) {
  Design design = random_design(random, kind);
  isa::Architecture& has = design.architecture;
  has.q = has.zfa = has.zfbfmin = false;
  has.zfinx = true;
  has.xlen = random.pick({32, 32, 64});
  return find_impossibility(design) ? random_zfinx_design(random, kind) : design;
}

}  // namespace fpusim::pipeline::test
