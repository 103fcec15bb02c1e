#include "analysis/reports/counters.hpp"

namespace fpusim::analysis {

std::vector<CounterRow> counters_of(const pipeline::Design& design) {
  using enum host::Counter;
  using pipeline::Predictor;
  const bool is_real = design.host.kind != pipeline::HostKind::simple;
  const Predictor predictor = design.branch.predictor;
  const bool has_targets = is_real && predictor != Predictor::none && predictor != Predictor::perfect;
  const bool has_dcache = design.cache.size_kib > 0;
  const bool has_icache = is_real && design.icache.size_kib > 0;
  const bool has_l2 = is_real && design.l2.shape.size_kib > 0 && (has_dcache || has_icache);
  const bool has_prefetcher = is_real && has_dcache && design.prefetch.streams > 0;

  std::vector<CounterRow> rows;
  const auto add = [&](bool applies, std::initializer_list<CounterRow> part) {
    if (applies) rows.insert(rows.end(), part);
  };
  add(is_real, {{branches}, {branch_mispredictions, branches}});
  add(is_real, {{jumps}, {jump_mispredictions, jumps}, {returns}, {return_mispredictions, returns}});
  add(has_targets, {{target_lookups}, {target_misses, target_lookups}});
  add(is_real, {{fetch_blocks}});
  add(has_icache, {{icache_accesses}, {icache_misses, icache_accesses}});
  add(has_dcache, {{dcache_accesses}, {dcache_misses, dcache_accesses}});
  add(has_prefetcher || (is_real && has_dcache && design.cache.misses > 1), {{overlapped_misses, dcache_misses}});
  add(has_l2, {{l2_accesses}, {l2_misses, l2_accesses}});
  add(has_prefetcher, {{prefetches}});
  add(is_real, {{loads}});
  add(is_real && design.store_queue.forwarding, {{forwarded_loads, loads}});
  add(is_real, {{blocked_loads, loads}});
  add(design.host.kind == pipeline::HostKind::out_of_order, {{order_violations, loads}});
  add(is_real, {{stores}});
  // An FP queue and late operands also let a store issue before its data.
  const bool defers_data = design.host.kind == pipeline::HostKind::in_order &&
                           (design.in_order.fp_queue > 0 || design.in_order.late_operands > 0);
  add(is_real && (design.store_queue.late_data || defers_data), {{late_stores, stores}});
  return rows;
}

double per_thousand(std::uint64_t count, std::uint64_t instructions) {
  return instructions == 0 ? 0 : 1000 * static_cast<double>(count) / static_cast<double>(instructions);
}

Json counters_json(const host::Counters& counters, std::uint64_t instructions, const pipeline::Design& design) {
  Json counts = Json::object();
  Json rates = Json::object();
  for (const CounterRow& row : counters_of(design)) {
    const std::uint64_t count = counters[row.counter];
    counts.set(row.name(), count);
    if (!row.whole) continue;
    const std::uint64_t whole = counters[*row.whole];
    rates.set(row.name(), {{"of", row.whole_name()},
                           {"share", whole == 0 ? 0 : static_cast<double>(count) / static_cast<double>(whole)},
                           {"per_thousand_instructions", per_thousand(count, instructions)}});
  }
  return {{"counters", counts}, {"rates", rates}};
}

}  // namespace fpusim::analysis
