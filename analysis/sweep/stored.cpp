#include "analysis/sweep/stored.hpp"

#include "analysis/reports/counters.hpp"
#include "analysis/reports/names.hpp"
#include "analysis/reports/summary.hpp"
#include "analysis/synthesis/synthesis.hpp"
#include "pipeline/design/config.hpp"
#include "pipeline/design/keys.hpp"
#include "pipeline/timing/rules.hpp"
#include "support/output_file.hpp"

namespace fpusim::analysis::sweep {

namespace fs = std::filesystem;

// Settings name only what differs from the default design, so a key that is added later leaves the names as they were.
std::string counts_name(Digest program, const pipeline::Design& design) {
  for (const std::string& setting : pipeline::to_settings(design)) program.add(setting);
  return program.hex() + ".json";
}

std::string synthesis_name(Digest flow, pipeline::Design design) {
  design = hardware_of(design);
  const std::vector<pipeline::Key> keys = pipeline::keys_of(design);
  for (const std::string& setting : pipeline::to_settings(design)) {
    const auto key = std::ranges::find(keys, setting.substr(0, setting.find('=')), &pipeline::Key::name);
    if (key->is_parameter()) flow.add(setting);
  }
  return flow.hex() + ".json";
}

Json stored_result(const fs::path& file) {
  Json result = Json::read_or_null(file)["result"];
  const bool is_whole =
      !result["error"].text().empty() || result["cycles"].count() > 0 || result["area_um2"].number() > 0;
  return is_whole ? result : Json();
}

bool is_done(const fs::path& file) {
  const Json result = stored_result(file);
  return !result.is_null() && result["error"].is_null();
}

void store(const fs::path& file, const pipeline::Design& design, const Json& result) {
  const Json settings = Json::array_of(pipeline::to_settings(design));
  write_file(file, Json{{"schema", 1}, {"settings", settings}, {"result", result}}.compact() + '\n');
}

Json with_later_figures(Json counts, const pipeline::Design& design) {
  if (!counts.contains("cycles") || counts.contains("host")) return counts;
  // That version had only the simple host, where each miss is a stall of the same length.
  host::Counters counters;
  counters[host::Counter::dcache_misses] = counts["stalls"]["cache_miss"].count() / design.cache.miss_penalty;
  for (int kind = 0; kind < isa::kind_count; ++kind) {
    if (!pipeline::uses_memory(isa::Kind(kind))) continue;
    counters[host::Counter::dcache_accesses] += counts["mix"][kind_names[kind]].count();
  }
  const Json empty_run = summary_json({}, design);
  for (const char* key : {"stalls", "units"}) counts.set(key, empty_run[key].merge(counts[key]));
  return counts.merge(host_json(design)).merge(counters_json(counters, counts["instructions"].count(), design));
}

}  // namespace fpusim::analysis::sweep
