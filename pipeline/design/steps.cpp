#include "pipeline/design/steps.hpp"

#include <fmt/core.h>

#include <utility>

#include "pipeline/design/checks.hpp"
#include "pipeline/design/config.hpp"
#include "pipeline/design/cuts.hpp"
#include "pipeline/design/keys.hpp"
#include "pipeline/design/units.hpp"
#include "support/text.hpp"

namespace fpusim::pipeline {
namespace {

enum class Way : std::uint8_t { shorter, one_more, doubled, chosen };

struct Stride {
  Way way;
  std::string_view fields;  // the names of keys within their sections
  int from_zero = 0;        // the step from 0, if that means none and not any number
  std::string_view choice{};
};

constexpr Stride strides[] = {
    {Way::shorter,
     "latency sqrt_latency interval subnormal_penalty load_latency fp_load_latency multiply_latency divide_latency "
     "to_integer_delay from_integer_delay branch_penalty taken_penalty miss_penalty fp_interlock fp_scoreboard_delay "
     "fp_write_latency"},
    {Way::one_more, "count addend_delay overlap issue_ports write_ports issue_width dispatch_width", 1},
    {Way::one_more, "fp_write_ports"},
    {Way::doubled, "bits_per_cycle size_kib counters targets bytes entries window reorder_buffer fp_registers"},
    {Way::doubled, "misses fp_queue streams", 4},
    {Way::chosen, "bypass early_exit exact_exit forwarding late_data"},
    {Way::chosen, "divide_blocks", 0, "divider"},
    {Way::chosen, "write_after_write", 0, "rename"},
    {Way::chosen, "fcsr_access", 0, "after_results"},
};

std::string_view field_of(std::string_view key) {
  return key.substr(key.find('.') + 1);
}

const Stride* stride_for(const Key& key) {
  for (const Stride& stride : strides) {
    if (std::ranges::count(split(stride.fields, " "), field_of(key.name)) != 0) return &stride;
  }
  return nullptr;
}

// One cycle would hardly show in a long latency, so that loses a quarter.
int stepped(int value, const Stride& stride, int lowest, int highest) {
  if (value == 0) return stride.from_zero;
  if (stride.way == Way::shorter) return std::max(value - std::max(1, value / 4), lowest);
  return std::min(stride.way == Way::one_more ? value + 1 : 2 * value, highest);
}

// With each 0 that stands for "as another key has it" written out.
Design spelt_out(Design design) {
  design.fpu.issue_ports = design.issue_ports();
  design.fetch.bytes = design.fetch.bytes_for(design.host);
  design.out_of_order = design.out_of_order.filled_in(design.host);
  return design;
}

// In the formats that the unit has. Gives the change in the widest of them.
std::string step_table(ByFormat& table, const Key& key, const Stride& stride, const Design& design) {
  const ByFormat before = table;
  const bool is_uniform = before == ByFormat{before.cycles[0]};
  const bool is_divide = key.name.starts_with("div.");
  std::string change;
  int widest = 0;
  for (int index = 0; index < isa::fp_format_count; ++index) {
    const auto format = static_cast<isa::FpFormat>(index);
    const bool is_used = why_unused(design, key.name, format).empty();
    if (!is_used && (is_divide || !is_uniform)) continue;
    const int least = is_divide ? least_divide_latency(isa::info(format).precision, design.div.bits_per_cycle) : 1;
    table[format] = stepped(before[format], stride, least, key.range.highest);
    if (!is_used || table[format] == before[format] || isa::info(format).precision < widest) continue;
    widest = isa::info(format).precision;
    change = fmt::format("{} to {}", before[format], table[format]);
  }
  return change;
}

// Changes the key's value, and says how; or says nothing, if it has no step. `spelt` is the same key in spelt_out().
std::string step_key(const Key& key, const Key& spelt, const Stride& stride, const Design& design) {
  if (auto* const* table = std::get_if<ByFormat*>(&key.target)) return step_table(**table, key, stride, design);
  if (auto* const* flag = std::get_if<bool*>(&key.target)) return std::exchange(**flag, true) ? "" : "on";
  if (const auto* words = std::get_if<Words>(&key.target)) {
    const std::string before = words->get();
    return before != stride.choice && words->set(stride.choice) ? fmt::format("{} to {}", before, stride.choice) : "";
  }
  const int before = *std::get<int*>(spelt.target);
  const int lowest = key.name == "host.fp_load_latency" ? 1 : key.range.lowest;  // 0 is host.load_latency
  const int after = stepped(before, stride, lowest, key.range.highest);
  if (after == before) return "";
  *std::get<int*>(key.target) = after;
  return fmt::format("{} to {}", before, after);
}

// Changes the keys that would forbid a step, or cancel it.
void make_way(Design& design, std::string_view key) {
  for (const UnitRow& row : unit_rows) {
    if (row.figures == nullptr) continue;
    auto& [count, latency, interval] = design.*row.figures;
    for (int i = 0; i < isa::fp_format_count; ++i) interval.cycles[i] = std::min(interval.cycles[i], latency.cycles[i]);
  }
  if (key == "div.bits_per_cycle" && has_fixed_divide_latency(design)) {
    design.div.latency = design.div.sqrt_latency = ByFormat{0};
  }
  if (design.shared_ports() < 1 && design.fpu.write_ports < max_write_ports) ++design.fpu.write_ports;
}

// A table by format becomes a setting for each entry that differs, which a shell takes without quotes.
std::vector<std::string> settings_between(Design base, Design changed) {
  const std::vector<Key> before = keys_of(base);
  const std::vector<Key> after = keys_of(changed);
  std::vector<std::string> entries;
  for (std::size_t i = 0; i < after.size(); ++i) {
    auto* const* table = std::get_if<ByFormat*>(&after[i].target);
    if (table == nullptr || **table == ByFormat{(*table)->cycles[0]}) continue;
    for (int format = 0; format < isa::fp_format_count; ++format) {
      const int entry = (*table)->cycles[format];
      if (std::exchange(std::get<ByFormat*>(before[i].target)->cycles[format], entry) == entry) continue;
      entries.push_back(fmt::format("{}.{}={}", after[i].name, isa::fp_formats[format].name, entry));
    }
  }
  std::vector<std::string> settings = to_settings(changed, base);
  settings.insert(settings.end(), entries.begin(), entries.end());
  return settings;
}

Design with_ideal_branches(Design design) {
  if (design.host.kind == HostKind::simple) {
    design.host.branch_penalty = 0;
  } else {
    design.branch.predictor = Predictor::perfect;
    design.branch.taken_penalty = 0;
  }
  return design;
}

// Without a cache, every access hits.
Design with_ideal_memory(Design design) {
  design.cache.size_kib = 0;
  if (design.host.kind != HostKind::simple) design.icache.size_kib = design.l2.shape.size_kib = 0;
  return design;
}

}  // namespace

std::vector<Step> steps_from(const Design& design) {
  std::vector<Step> steps;
  const auto add = [&](std::string_view key, std::string change, const Design& changed, bool is_of_fpu) {
    if (changed == design || std::ranges::count(steps, changed, &Step::design) != 0) return;
    if (find_impossibility(changed) || (!key.empty() && !why_unused(changed, key, std::nullopt).empty())) return;
    steps.push_back({std::string{key}, std::move(change), settings_between(design, changed), changed, is_of_fpu});
  };
  add("", "ideal branches", with_ideal_branches(design), false);
  add("", "ideal memory", with_ideal_memory(design), false);

  Design changed = design;
  Design spelt = spelt_out(design);
  const std::vector<Key> keys = keys_of(changed);
  const std::vector<Key> spelt_keys = keys_of(spelt);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const Key& key = keys[i];
    const Stride* stride = stride_for(key);
    // The simple host drives the coprocessor, which has a port for each slot.
    if (stride == nullptr || (key.name == "fpu.issue_ports" && design.host.kind == HostKind::simple)) continue;
    changed = design;
    const std::string change = step_key(key, spelt_keys[i], *stride, design);
    if (change.empty()) continue;
    make_way(changed, key.name);
    add(key.name, fmt::format("{} {}", key.name, change), changed,
        !key.name.starts_with("host.") && key.is_parameter());
  }
  return steps;
}

}  // namespace fpusim::pipeline
