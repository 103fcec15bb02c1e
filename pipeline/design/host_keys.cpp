#include "pipeline/design/host_keys.hpp"

namespace fpusim::pipeline {
namespace {

constexpr Range host_cycles{1, max_host_latency};
constexpr Range added_cycles{0, max_host_latency};
constexpr Range miss_cycles{1, max_miss_penalty};
constexpr int most_counters = 1 << 20;

constexpr std::array<std::string_view, 3> replacement_names{"lru", "fifo", "random"};
constexpr std::array<std::string_view, 3> overwrite_names{"rename", "ordered", "wait"};
constexpr std::array<std::string_view, 4> blocked_names{"divider", "arithmetic", "fp", "everything"};
constexpr std::array<std::string_view, 3> multiplier_port_names{"own", "booked", "spare"};
constexpr std::array<std::string_view, 3> fcsr_access_names{"after_results", "after_drain", "at_commit"};

void add_core(const KeyAdder& all, const KeyAdder& add, Design& design) {
  Host& host = design.host;
  all("host.kind", choice(&host.kind, host_kind_names), {}, "The core around the FPU");
  KeyAdder{all.keys, Scope::slices}("host.xlen", &design.architecture.xlen, {32, 64, 32},
                                    "Width of the integer registers");
  all("host.zcmp", &design.architecture.zcmp, {},
      "Zcmp takes the place of c.fsdsp, in a program or a log that does not show which it has");
  KeyAdder{all.keys, Scope::control}("host.issue_width", &host.issue_width, {1, max_host_width},
                                     "Instructions issued in a cycle; more than 2 only out of order");
  all("host.load_latency", &host.load_latency, host_cycles, "Cycles from a load to the earliest use of its data");
  add("host.fp_load_latency", &host.fp_load_latency, added_cycles, "Latency of an FP load; 0 is host.load_latency");
  add("host.narrow_load_delay", &host.narrow_load_delay, added_cycles,
      "Cycles more for an integer load of a byte or a halfword");
  all("host.multiply_latency", &host.multiply_latency, host_cycles, "Latency of an integer multiply");
  add("host.multiply_bits_per_cycle", &host.multiply_bits_per_cycle, {0, 32},
      "If not 0, the multiplier iterates over its first operand, and stops when the rest of that is zero");
  add("host.wide_multiply_penalty", &host.wide_multiply_penalty, added_cycles,
      "Cycles more for which a multiply holds its pipeline if an operand has more than 32 bits");
  all("host.divide_latency", &host.divide_latency, host_cycles, "Latency of an integer divide, which is not pipelined");
  add("host.divide_bits_per_cycle", &host.divide_bits_per_cycle, {0, 32},
      "If not 0, an integer divide saves a cycle for so many leading zeros of its quotient");
  add("host.zero_quotient_exits", &host.zero_quotient_exits, {},
      "A divide that saves cycles does so for a dividend shorter than the divisor too");
  add("host.divide_shortcut_latency", &host.divide_shortcut_latency, added_cycles,
      "If not 0, the latency of an integer divide with an operand of zero, or with the operands of the last");
  add("host.divide_overlap", &host.divide_overlap, {0, 16},
      "Cycles before an integer divide ends that the next may issue");
  add("host.to_integer_delay", &host.to_integer_delay, added_cycles,
      "Cycles that an FPU result takes to reach an integer register");
  add("host.from_integer_delay", &host.from_integer_delay, added_cycles,
      "Cycles that an integer operand takes to reach the FPU");
  all("host.branch_penalty", &host.branch_penalty, added_cycles,
      "Cycles lost after a misprediction or a trap; the simple host mispredicts every taken branch and jump");
}

void add_front_end(const KeyAdder& add, Design& design) {
  BranchPrediction& branch = design.branch;
  add("branch.predictor", choice(&branch.predictor, predictor_names), {}, "How a branch's direction is predicted");
  add("branch.counters", &branch.counters, {1, most_counters}, "Counters in a table of the predictor, a power of two");
  add("branch.counter_bits", &branch.counter_bits, {1, 4}, "Width of a counter");
  add("branch.history_bits", &branch.history_bits, {1, 32}, "Outcomes of earlier branches that choose a counter");
  add("branch.history_hash_bits", &branch.history_hash_bits, {0, 20},
      "If not 0, the history is first hashed to so many bits");
  add("branch.history_row_bits", &branch.history_row_bits, {0, 8},
      "If not 0, the history alone chooses a row of counters, and the address meets only so many bits within it");
  add("branch.history_fold_bits", &branch.history_fold_bits, {0, 32},
      "With such rows, so many of the oldest outcomes are folded onto those that choose the row");
  add("branch.history_delay", &branch.history_delay, {0, 8},
      "A branch's outcome is not yet in the history for so many blocks fetched after it");
  add("branch.update_delay", &branch.update_delay, added_cycles,
      "If not 0, cycles from a branch's issue to the first fetch that sees its counters updated");
  add("branch.uses_address", &branch.uses_address, {}, "The address chooses a counter too, and not the history alone");
  add("branch.block_bytes", &branch.block_bytes, {2, 64},
      "Branches that end in one aligned block of this size, a power of two, count as one address");
  add("branch.block_of_end", &branch.block_of_end, {},
      "A branch that straddles two such blocks counts in the second; otherwise in the first");
  add("branch.choosers", &branch.choosers, {1, most_counters},
      "Counters that choose between bi-mode's two tables, a power of two");
  add("branch.targets", &branch.targets, {0, 16384}, "Entries of the branch target buffer");
  add("branch.target_ways", &branch.target_ways, {0, 64}, "Entries in a set of that buffer; 0 is fully associative");
  add("branch.target_reach", &branch.target_reach, {0, 1024},
      "If not 0, the buffer serves only the blocks that hold so many bytes from the last target on");
  add("branch.indirect_targets", &branch.indirect_targets, {}, "The target buffer also predicts indirect jumps");
  add("branch.indirect_entries", &branch.indirect_entries, {0, 256},
      "If not 0, the size of a table that predicts indirect jumps by their path, a power of two");
  add("branch.indirect_penalty", &branch.indirect_penalty, added_cycles,
      "Cycles without a fetch after a jump that this table predicts");
  add("branch.return_stack", &branch.return_stack, {0, 64}, "Entries of the return address stack");
  add("branch.taken_penalty", &branch.taken_penalty, added_cycles,
      "Cycles without a fetch after a taken branch or jump that the target buffer holds");
  add("branch.decode_penalty", &branch.decode_penalty, added_cycles,
      "Cycles without a fetch after one whose target is found by decoding it");
  add("branch.return_penalty", &branch.return_penalty, added_cycles,
      "Cycles without a fetch after a return that the stack predicts");
  add("branch.hits_redirect", &branch.hits_redirect, {},
      "A hit in the target buffer is followed before the direction is predicted, and dropped if that is not taken");

  Fetch& fetch = design.fetch;
  add("fetch.bytes", &fetch.bytes, {0, 64},
      "Size of the aligned block that is fetched in a cycle, a power of two from 4; 0 follows host.issue_width");
  add("fetch.queue", &fetch.queue, {0, 256}, "Instructions that fetch may run ahead; 0 follows host.issue_width");
  add("fetch.taken_branches", &fetch.taken_branches, {0, 64},
      "Taken branches and jumps in the queue at which fetch stops; 0 for any number");
  add("fetch.packs", &fetch.packs, {}, "The queue holds instructions; otherwise blocks, of which one leaves a cycle");
  add("fetch.branches", &fetch.branches, {0, 8},
      "Branches predicted in a cycle, so that a block with more takes longer; 0 for any number");
  add("fetch.loop_buffer_bytes", &fetch.loop_buffer_bytes, {0, 1024},
      "The longest loop that a loop buffer feeds to the decoder, a branch a cycle, while fetch rests; 0 for none");
  add("fetch.loop_exit_penalty", &fetch.loop_exit_penalty, added_cycles,
      "Cycles without an instruction after the loop buffer's last");
}

void add_shape(const KeyAdder& add, const std::string& section, CacheShape& shape, std::string_view size) {
  add(section + ".size_kib", &shape.size_kib, {0, 16384}, size);
  add(section + ".ways", &shape.ways, {1, 64}, "Lines in a set");
  add(section + ".line_bytes", &shape.line_bytes, {8, 1024}, "Size of a line, a power of two");
  add(section + ".replacement", choice(&shape.replacement, replacement_names), {}, "Which line of a set is evicted");
}

void add_caches(const KeyAdder& all, const KeyAdder& add, Design& design) {
  Cache& cache = design.cache;
  all("cache.size_kib", &cache.size_kib, {0, 16384}, "Size of the L1 data cache; with 0, every access hits");
  all("cache.ways", &cache.ways, {1, 64}, "Lines in a set");
  all("cache.line_bytes", &cache.line_bytes, {8, 1024}, "Size of a line, a power of two");
  all("cache.miss_penalty", &cache.miss_penalty, miss_cycles, "Cycles that a miss takes to get its line from memory");
  add("cache.replacement", choice(&cache.replacement, replacement_names), {}, "Which line of a set is evicted");
  add("cache.write_allocate", &cache.write_allocate, {}, "A store that misses fetches its line");
  add("cache.misses", &cache.misses, {0, 64}, "Misses that may overlap; with 0, a miss stops the host");
  add("cache.refill_interval", &cache.refill_interval, miss_cycles, "Cycles from one line's arrival to the next");
  add("cache.write_back_penalty", &cache.write_back_penalty, {0, max_miss_penalty},
      "Cycles more for a miss that evicts a line which has been written");

  add_shape(add, "icache", design.icache, "Size of the L1 instruction cache; with 0, every fetch hits");
  add_shape(add, "l2", design.l2.shape, "Size of the L2 cache behind both; with 0, there is none");
  add("l2.latency", &design.l2.latency, miss_cycles, "Cycles that a miss takes to get its line from the L2 cache");

  add("prefetch.streams", &design.prefetch.streams, {0, 64}, "Loads whose strides are followed; 0 for no prefetcher");
  add("prefetch.distance", &design.prefetch.distance, {1, 32}, "Lines that a stream is fetched ahead");
}

void add_store_queue(const KeyAdder& add, StoreBuffering& queue) {
  add("store_queue.entries", &queue.entries, {1, 128}, "Stores that may wait to be written to the cache");
  add("store_queue.late_data", &queue.late_data, {}, "A store may issue before its data is ready");
  add("store_queue.forwarding", &queue.forwarding, {},
      "A load takes its data from a waiting store that has all of it; otherwise it waits until the store has left");
  add("store_queue.forward_delay", &queue.forward_delay, added_cycles,
      "Cycles from a store's data being ready to the issue of a load that takes it");
  add("store_queue.drain_latency", &queue.drain_latency, added_cycles, "Cycles that a store stays after it commits");
  add("store_queue.drain_interval", &queue.drain_interval, host_cycles, "Cycles from one store's leaving to the next");
  add("store_queue.yields_to_loads", &queue.yields_to_loads, {}, "No store leaves in a cycle in which a load issues");
  add("store_queue.match_bits", &queue.match_bits, {8, 64},
      "Low bits of an address by which a load is matched with stores; with few, some matches are false");
  add("store_queue.match_bytes", &queue.match_bytes, {1, 64},
      "Accesses match if they touch the same aligned block of this size, a power of two");
}

void add_in_order(const KeyAdder& add, InOrder& core) {
  add("in_order.window", &core.window, {0, 256}, "Instructions that may be between issue and commit; 0 for any number");
  add("in_order.commit_width", &core.commit_width, {1, max_host_width}, "Instructions that leave the window a cycle");
  add("in_order.fp_queue", &core.fp_queue, {0, 64},
      "FP instructions that may wait for the FPU while integer work goes on");
  add("in_order.fp_interlock", &core.fp_interlock, {0, max_latency},
      "Cycles for which the pipeline holds up any use of an FP register that the FPU writes, however short the "
      "latency");
  add("in_order.fp_scoreboard_delay", &core.fp_scoreboard_delay, {0, 16},
      "Cycles more for a result of longer latency than that, which a scoreboard must track");
  add("in_order.write_after_write", choice(&core.write_after_write, overwrite_names), {},
      "What a write does about an older one to its register: nothing, finish after it, or issue after it");
  add("in_order.fp_overwrite_delay", &core.fp_overwrite_delay, {0, 16},
      "Cycles more that a write waits for an older FPU result");
  add("in_order.integer_overwrite_delay", &core.integer_overwrite_delay, {0, 16},
      "Cycles more that a write waits for an older integer load, multiply or divide, unless it is of the same kind");
  add("in_order.divide_blocks", choice(&core.divide_blocks, blocked_names), {},
      "What waits for an FP divide or square root: other divides, FP arithmetic, FP loads and stores too, or all");
  add("in_order.divide_waits_for_units", &core.divide_waits_for_units, {},
      "An FP divide or square root waits until no other unit has a result on its way");
  add("in_order.multiplier_port", choice(&core.multiplier_port, multiplier_port_names), {},
      "How integer multiplies and divides write: by their own port, by booking the ALU's, or if they iterate in its "
      "spare cycles");
  add("in_order.to_integer_yields", &core.to_integer_yields, {},
      "An FPU result for an integer register also waits for a spare cycle of the ALU's port");
  add("in_order.write_stage", &core.write_stage, {1, 16},
      "Cycles from an ALU instruction's issue to its use of that port; a load of no longer latency uses it too");
  add("in_order.late_operands", &core.late_operands, {0, 16},
      "Cycles after its issue at which a branch's operand or an integer store's data may still come from a load");
  add("in_order.integer_stores_wait", &core.integer_stores_wait, {}, "Only an FP store may issue before its data");
  add("in_order.fcsr_access", choice(&core.fcsr_access, fcsr_access_names), {},
      "When an access to fcsr takes place: after the FPU's results, in an empty pipeline, or as it commits");
  add("in_order.fcsr_latency", &core.fcsr_latency, {1, 16}, "Cycles from an access to fcsr to the use of what it read");
  add("in_order.fcsr_write_penalty", &core.fcsr_write_penalty, added_cycles, "Cycles lost after a write to fcsr");
  add("in_order.fp_write_ports", &core.fp_write_ports, {0, 4},
      "FPU results that the FP registers take in a cycle, while others wait or are replayed; 0 for all that come");
  add("in_order.loads_share_ports", &core.loads_share_ports, {},
      "FP loads take those ports first, and hold the FPU's results back");
  add("in_order.replay_penalty", &core.replay_penalty, {0, 32},
      "If not 0, an instruction that meets a divide, a taken port or a store is tried again every so many cycles");
}

}  // namespace

void add_host_keys(std::vector<Key>& keys, Design& design) {
  const KeyAdder on_all{keys, Scope::every_host};
  const KeyAdder on_cores{keys, Scope::real_hosts};
  add_core(on_all, on_cores, design);
  add_front_end(on_cores, design);
  add_caches(on_all, on_cores, design);
  add_store_queue(on_cores, design.store_queue);
  add_in_order({keys, Scope::in_order_host}, design.in_order);
  add_out_of_order_keys({keys, Scope::out_of_order_host}, design.out_of_order);
}

}  // namespace fpusim::pipeline
