// The core around the FPU, as the keys of a design describe it. host_keys.cpp says what each field means to a user.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace fpusim::pipeline {

inline constexpr int max_host_latency = 128;
inline constexpr int max_host_width = 8;
inline constexpr int max_miss_penalty = 10000;

enum class HostKind : std::uint8_t { simple, in_order, out_of_order };

struct Host {
  int issue_width = 1;
  int load_latency = 2;
  int multiply_latency = 3;
  int divide_latency = 20;  // the integer divider is not pipelined
  int branch_penalty = 1;   // cycles lost after a misprediction; the simple host mispredicts whatever is taken
  HostKind kind = HostKind::simple;
  int fp_load_latency = 0;    // 0 for load_latency
  int narrow_load_delay = 0;  // of a byte or a halfword
  int multiply_bits_per_cycle = 0;
  int wide_multiply_penalty = 0;
  int divide_bits_per_cycle = 0;
  bool zero_quotient_exits = true;
  int divide_shortcut_latency = 0;
  int divide_overlap = 0;
  int to_integer_delay = 0;
  int from_integer_delay = 0;

  constexpr int load_latency_to(bool is_fp) const {
    return is_fp && fp_load_latency != 0 ? fp_load_latency : load_latency;
  }
  bool operator==(const Host&) const = default;
};

enum class Predictor : std::uint8_t { none, backward_taken, bimodal, gshare, bi_mode, perfect };

struct BranchPrediction {
  Predictor predictor = Predictor::gshare;
  int counters = 4096;
  int counter_bits = 2;
  int history_bits = 8;
  int history_hash_bits = 0;
  int history_delay = 0;
  bool uses_address = true;
  int block_bytes = 2;
  int choosers = 1024;
  int targets = 64;
  int target_ways = 0;  // 0 for fully associative
  bool indirect_targets = true;
  int return_stack = 8;
  int taken_penalty = 0;
  int decode_penalty = 1;
  int return_penalty = 0;
  bool hits_redirect = false;
  int target_reach = 0;  // 0 for no limit
  int update_delay = 0;
  bool block_of_end = true;
  int indirect_entries = 0;  // 0 for no buffer of their own
  int indirect_penalty = 0;
  int history_row_bits = 0;  // 0 if the address meets the whole index
  int history_fold_bits = 0;

  bool operator==(const BranchPrediction&) const = default;
};

struct Fetch {
  int bytes = 0;  // 0 to follow the issue width, as does `queue`
  int queue = 0;
  bool packs = true;
  int branches = 0;  // 0 for all that a block has
  int loop_buffer_bytes = 0;
  int loop_exit_penalty = 0;
  int taken_branches = 0;  // 0 for any number

  constexpr int bytes_for(const Host& host) const {
    return bytes != 0 ? bytes : static_cast<int>(std::bit_ceil(8U * host.issue_width));
  }
  constexpr int queue_for(const Host& host) const { return queue != 0 ? queue : std::max(8, 4 * host.issue_width); }
  bool operator==(const Fetch&) const = default;
};

enum class Replacement : std::uint8_t { least_recent, oldest, random };

struct CacheShape {
  int size_kib = 0;  // 0 for none
  int ways = 4;
  int line_bytes = 64;
  Replacement replacement = Replacement::least_recent;

  constexpr int lines() const { return size_kib * 1024 / line_bytes; }
  bool operator==(const CacheShape&) const = default;
};

// The L1 data cache. Without one, every access hits.
struct Cache {
  int size_kib = 0;
  int ways = 4;
  int line_bytes = 64;
  int miss_penalty = 20;  // of a line that comes from memory, to either L1 cache
  Replacement replacement = Replacement::least_recent;
  bool write_allocate = true;
  int misses = 4;  // that may overlap; with 0, a miss stops every access
  int refill_interval = 1;
  int write_back_penalty = 0;

  constexpr CacheShape shape() const { return {size_kib, ways, line_bytes, replacement}; }
  constexpr int lines() const { return shape().lines(); }
  bool operator==(const Cache&) const = default;
};

struct SecondLevelCache {
  CacheShape shape{.ways = 8};
  int latency = 10;

  bool operator==(const SecondLevelCache&) const = default;
};

struct Prefetch {
  int streams = 0;  // 0 for no prefetcher
  int distance = 2;

  bool operator==(const Prefetch&) const = default;
};

struct StoreBuffering {
  int entries = 8;
  bool late_data = true;
  bool forwarding = true;
  int forward_delay = 0;
  int drain_latency = 1;
  int drain_interval = 1;
  bool yields_to_loads = false;
  int match_bits = 64;
  int match_bytes = 1;

  bool operator==(const StoreBuffering&) const = default;
};

enum class WriteAfterWrite : std::uint8_t { rename, ordered, wait };
// Each includes the one before.
enum class Blocked : std::uint8_t { divider, arithmetic, fp, everything };

enum class MultiplierPort : std::uint8_t { own, booked, spare };
enum class FcsrOrder : std::uint8_t { after_results, after_drain, at_commit };

struct InOrder {
  int window = 0;  // 0 for no limit
  int commit_width = 2;
  int fp_queue = 0;
  int fp_interlock = 0;
  int fp_scoreboard_delay = 0;
  WriteAfterWrite write_after_write = WriteAfterWrite::ordered;
  int fp_overwrite_delay = 0;
  int integer_overwrite_delay = 0;
  Blocked divide_blocks = Blocked::divider;
  bool divide_waits_for_units = false;
  MultiplierPort multiplier_port = MultiplierPort::own;
  bool to_integer_yields = false;
  int write_stage = 1;
  int late_operands = 0;
  bool integer_stores_wait = false;
  FcsrOrder fcsr_access = FcsrOrder::after_results;
  int fcsr_latency = 1;
  int fcsr_write_penalty = 0;
  int fp_write_ports = 0;  // 0 for as many as results come
  bool loads_share_ports = false;
  int replay_penalty = 0;

  bool operator==(const InOrder&) const = default;
};

}  // namespace fpusim::pipeline
