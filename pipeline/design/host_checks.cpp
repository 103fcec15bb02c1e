#include <fmt/core.h>

#include <bit>

#include "pipeline/design/host_keys.hpp"

namespace fpusim::pipeline {
namespace {

using Objection = std::optional<Impossibility>;

bool is_power_of_two(int number) {
  return std::has_single_bit(static_cast<unsigned>(number));
}

Objection check_powers_of_two(const Design& design) {
  const std::initializer_list<std::pair<const char*, int>> sizes{
      {"cache.line_bytes", design.cache.line_bytes},
      {"icache.line_bytes", design.icache.line_bytes},
      {"l2.line_bytes", design.l2.shape.line_bytes},
      {"branch.counters", design.branch.counters},
      {"branch.choosers", design.branch.choosers},
      {"store_queue.match_bytes", design.store_queue.match_bytes},
      {"branch.block_bytes", design.branch.block_bytes},
      {"out_of_order.write_buffer_bytes", design.out_of_order.write_buffer_bytes},
      {"branch.indirect_entries", std::max(design.branch.indirect_entries, 1)},
      {"fetch.bytes", design.fetch.bytes_for(design.host)}};
  for (const auto& [key, size] : sizes) {
    if (!is_power_of_two(size))
      return Impossibility{fmt::format("{} must be a power of two, not {}", key, size), {key}};
  }
  return std::nullopt;
}

Objection check_shape(const CacheShape& cache, const std::string& section) {
  if (cache.size_kib == 0 || (cache.lines() % cache.ways == 0 && is_power_of_two(cache.lines() / cache.ways))) {
    return std::nullopt;
  }
  return Impossibility{
      fmt::format("a cache of {} KiB has {} lines of {} bytes, which in {} ways is no power of two of sets",
                  cache.size_kib, cache.lines(), cache.line_bytes, cache.ways),
      {section + ".size_kib", section + ".ways", section + ".line_bytes"}};
}

Objection check_second_level(const Design& design) {
  const CacheShape& l2 = design.l2.shape;
  if (l2.size_kib == 0) return std::nullopt;
  for (const auto& [section, l1] : {std::pair{"cache", design.cache.shape()}, {"icache", design.icache}}) {
    if (l1.size_kib == 0 || l1.line_bytes <= l2.line_bytes) continue;
    return Impossibility{fmt::format("{}.line_bytes is {}, but l2.line_bytes is {}: an L2 line must fill an L1 line",
                                     section, l1.line_bytes, l2.line_bytes),
                         {std::string{section} + ".line_bytes", "l2.line_bytes", "l2.size_kib"}};
  }
  return std::nullopt;
}

Objection check_front_end(const Design& design) {
  if (design.fetch.bytes_for(design.host) < 4) {
    return Impossibility{"fetch.bytes must be at least 4, the length of an instruction", {"fetch.bytes"}};
  }
  const BranchPrediction& branch = design.branch;
  if (branch.history_hash_bits > branch.history_bits) {
    return Impossibility{
        fmt::format("a history of {} bits cannot be hashed to {}", branch.history_bits, branch.history_hash_bits),
        {"branch.history_bits", "branch.history_hash_bits"}};
  }
  if (branch.history_fold_bits > branch.history_bits) {
    return Impossibility{
        fmt::format("a history of {} bits has no {} to fold", branch.history_bits, branch.history_fold_bits),
        {"branch.history_bits", "branch.history_fold_bits"}};
  }
  if (branch.targets == 0) return std::nullopt;
  if (branch.target_ways == 0 && branch.targets > 256) {
    return Impossibility{"a fully associative target buffer can have at most 256 entries: set branch.target_ways",
                         {"branch.targets", "branch.target_ways"}};
  }
  if (branch.target_ways == 0 ||
      (branch.targets % branch.target_ways == 0 && is_power_of_two(branch.targets / branch.target_ways))) {
    return std::nullopt;
  }
  return Impossibility{fmt::format("a target buffer of {} entries in {} ways has no power of two of sets",
                                   branch.targets, branch.target_ways),
                       {"branch.targets", "branch.target_ways"}};
}

Objection check_width(const Host& host) {
  if (host.kind == HostKind::out_of_order || host.issue_width <= max_issue_width) return std::nullopt;
  return Impossibility{fmt::format("host.issue_width must be 1 or 2 on the {} host, not {}; a wider one needs "
                                   "host.kind = out_of_order",
                                   name_of(host.kind), host.issue_width),
                       {"host.issue_width", "host.kind"}};
}

Objection check_zfinx(const Design& design) {
  if (!design.architecture.zfinx) return std::nullopt;
  if (design.host.kind == HostKind::simple) {
    return Impossibility{
        "zfinx needs a host that owns its registers, but the simple host's FPU has FP registers of its "
        "own: set host.kind to in_order or out_of_order",
        {"fpu.extensions", "host.kind"}};
  }
  const bool renames = design.host.kind == HostKind::out_of_order;
  if (!renames || !design.architecture.d || design.out_of_order.filled_in(design.host).integer_registers >= 34)
    return std::nullopt;
  return Impossibility{"zdinx needs at least 34 out_of_order.integer_registers, since an RV32 result takes two",
                       {"out_of_order.integer_registers", "fpu.extensions"}};
}

bool runs_on(Scope scope, HostKind kind) {
  switch (scope) {
    case Scope::real_hosts: return kind != HostKind::simple;
    case Scope::in_order_host: return kind == HostKind::in_order;
    case Scope::out_of_order_host: return kind == HostKind::out_of_order;
    default: return true;
  }
}

std::string why_predictor_ignores(const BranchPrediction& branch, std::string_view field) {
  using enum Predictor;
  const Predictor kind = branch.predictor;
  const bool has_history = kind == gshare || kind == bi_mode;
  bool is_used = kind != none && (kind != perfect || field == "taken_penalty");
  if (field.starts_with("counter") || field == "update_delay" || field == "block_bytes")
    is_used = has_history || kind == bimodal;
  if (field.starts_with("history") || field == "uses_address") is_used = has_history;
  if (field == "choosers") is_used = kind == bi_mode;
  if (!is_used && field != "predictor") {
    return fmt::format("branch.predictor is {}", predictor_names[static_cast<std::size_t>(kind)]);
  }
  if (field == "history_fold_bits" && branch.history_row_bits == 0) return "branch.history_row_bits is 0";
  if (field == "history_hash_bits" && branch.history_row_bits != 0) return "branch.history_row_bits is set";
  if (field == "indirect_penalty" && branch.indirect_entries == 0) return "branch.indirect_entries is 0";
  const bool needs_buffer = field.starts_with("target_") || field == "indirect_targets";
  return needs_buffer && branch.targets == 0 ? "branch.targets is 0" : "";
}

}  // namespace

std::optional<Impossibility> find_impossible_host(const Design& design) {
  if (Objection objection = check_width(design.host)) return objection;
  if (Objection objection = check_zfinx(design)) return objection;
  if (Objection objection = check_powers_of_two(design)) return objection;
  if (Objection objection = check_shape(design.cache.shape(), "cache")) return objection;
  if (Objection objection = check_shape(design.icache, "icache")) return objection;
  if (Objection objection = check_shape(design.l2.shape, "l2")) return objection;
  if (Objection objection = check_second_level(design)) return objection;
  if (Objection objection = find_impossible_out_of_order(design)) return objection;
  return check_front_end(design);
}

std::string why_host_ignores(const Design& design, std::string_view key) {
  Design copy = design;
  const std::vector<Key> keys = keys_of(copy);
  const auto row = std::ranges::find(keys, key, &Key::name);
  return row != keys.end() ? why_host_ignores(design, *row) : "";
}

std::string why_host_ignores(const Design& design, const Key& row) {
  if (!runs_on(row.scope, design.host.kind)) return fmt::format("host.kind is {}", name_of(design.host.kind));

  const std::string_view key = row.name;
  const std::string_view section = key.substr(0, key.find('.'));
  const std::string_view field = key.substr(section.size() + 1);
  if (section == "branch") return why_predictor_ignores(design.branch, field);
  const bool fetches_miss = design.host.kind != HostKind::simple && design.icache.size_kib > 0;
  const bool sets_refills = section == "l2" || key == "cache.miss_penalty";
  const bool needs_fp_registers = field == "to_integer_delay" || field == "from_integer_delay" ||
                                  field == "fp_load_latency" || field == "fp_registers" ||
                                  field == "split_conversions" || field == "loads_share_ports" ||
                                  field == "fp_overwrite_delay";
  const std::initializer_list<std::pair<bool, const char*>> reasons{
      {needs_fp_registers && design.architecture.zfinx, "fpu.extensions has zfinx"},
      {sets_refills && design.cache.size_kib == 0 && !fetches_miss, "cache.size_kib is 0"},
      {section == "cache" && field != "size_kib" && !sets_refills && design.cache.size_kib == 0, "cache.size_kib is 0"},
      {section == "icache" && field != "size_kib" && design.icache.size_kib == 0, "icache.size_kib is 0"},
      {section == "l2" && field != "size_kib" && design.l2.shape.size_kib == 0, "l2.size_kib is 0"},
      {section == "prefetch" && design.cache.size_kib == 0, "cache.size_kib is 0"},
      {key == "prefetch.distance" && design.prefetch.streams == 0, "prefetch.streams is 0"},
      {key == "store_queue.forward_delay" && !design.store_queue.forwarding, "store_queue.forwarding is false"},
      {key == "out_of_order.dependence_entries" && design.out_of_order.load_speculation != LoadSpeculation::predicted,
       "out_of_order.load_speculation is not predicted"},
      {key == "fetch.loop_exit_penalty" && design.fetch.loop_buffer_bytes == 0, "fetch.loop_buffer_bytes is 0"},
      {key == "out_of_order.write_buffer_bytes" && design.out_of_order.write_buffer == 0,
       "out_of_order.write_buffer is 0"},
      {key == "in_order.commit_width" && design.in_order.window == 0, "in_order.window is 0"},
      {key == "in_order.loads_share_ports" && design.in_order.fp_write_ports == 0, "in_order.fp_write_ports is 0"},
      {key == "in_order.fp_overwrite_delay" && design.in_order.write_after_write == WriteAfterWrite::rename,
       "in_order.write_after_write is rename"}};
  for (const auto& [holds, reason] : reasons) {
    if (holds) return reason;
  }
  return {};
}

}  // namespace fpusim::pipeline
