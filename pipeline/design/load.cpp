// Loads a design. One that was written for version 0.1 must survive the correction of the preset that it extends.
#include <fmt/format.h>

#include <algorithm>

#include "pipeline/design/loader.hpp"
#include "pipeline/design/presets.hpp"
#include "pipeline/design/units.hpp"
#include "support/text.hpp"

namespace fpusim::pipeline {
namespace {

constexpr std::string_view released_keys =
    "fma.count fma.latency fma.interval fma.addend_delay add.count add.latency add.interval "
    "mul.count mul.latency mul.interval convert.count convert.latency convert.interval "
    "misc.count misc.latency misc.interval "
    "div.count div.bits_per_cycle div.latency div.early_exit div.early_exit_latency div.overlap "
    "fpu.bypass fpu.write_ports fpu.subnormal_penalty fpu.flush_subnormals fpu.extensions "
    "host.xlen host.issue_width host.load_latency host.multiply_latency host.divide_latency host.branch_penalty "
    "cache.size_kib cache.ways cache.line_bytes cache.miss_penalty";

constexpr int most_released_copies = 2;  // of a unit

// Whether the design is built on a preset that has been corrected, and has only keys and values that version 0.1 had.
bool may_predate_correction(const Loader& loader) {
  const std::vector<std::string_view> keys = split(released_keys, " ");
  const auto is_released = [&](const Loader::Assignment& made) { return std::ranges::count(keys, made.key) != 0; };
  const auto has_few = [&](Unit unit) { return loader.result().design.count(unit) <= most_released_copies; };
  return !loader.result().corrected_preset.empty() && std::ranges::all_of(all_units, has_few) &&
         std::ranges::all_of(loader.assignments(), is_released);
}

bool builds_as_released(Loader& loader, const std::string& name_or_file, const std::vector<Setting>& settings) try {
  loader.build(name_or_file, settings);
  return may_predate_correction(loader);
} catch (const InputError&) {
  return false;
}

Configuration released_result(const Loader& loader) {
  Configuration configuration = loader.result();
  configuration.is_as_released = true;
  return configuration;
}

// The keys that, in the corrected design, govern a part of what `key` governed in the released one.
std::vector<std::string> heirs_of(const std::string& key, const Design& released, const Design& corrected) {
  if (key == "div.latency" && corrected.div.sqrt_latency != ByFormat{0}) return {"div.sqrt_latency"};
  if (key == "host.load_latency" && corrected.host.fp_load_latency != 0) return {"host.fp_load_latency"};
  if (key == "fpu.write_ports" && corrected.in_order.fp_write_ports != 0 &&
      corrected.in_order.fp_write_ports < corrected.fpu.write_ports) {
    return {"in_order.fp_write_ports"};
  }
  const std::string field = key.substr(key.find('.'));
  const auto key_of = [&](Unit unit) { return std::string{row_of(unit).name} + field; };
  std::vector<std::string> heirs;
  if (field != ".latency" && field != ".interval") return heirs;
  for (const Unit heir : all_units) {
    const auto has_moved = [&](const OperationRow& row) {
      const Unit before = unit_for(released, row.operation);
      return unit_for(corrected, row.operation) == heir && before != heir && key_of(before) == key;
    };
    if (!OperationSet::where(has_moved).empty()) heirs.push_back(key_of(heir));
  }
  return heirs;
}

// What the corrected design leaves of an assignment's effect, as Loader::lack_of_effect words it. Empty if it is all.
std::string loss_of(const Loader::Assignment& made, const Design& released, const Configuration& corrected) {
  const std::string& preset = corrected.corrected_preset;
  const Design& design = corrected.design;
  if (const auto heirs = heirs_of(made.key, released, design); !heirs.empty()) {
    return fmt::format("no effect on what {} times by {}", preset, fmt::join(heirs, " and "));
  }
  if ((made.key == "div.count" || made.key == "div.overlap") && design.in_order.divide_blocks != Blocked::divider) {
    return fmt::format("no effect: by {}'s in_order.divide_blocks, a divide waits until the one before has ended",
                       preset);
  }
  if (made.key == "host.issue_width" && design.fetch.bytes_for(design.host) < 4 * design.host.issue_width) {
    return fmt::format("little effect: {}'s fetch.bytes is only {}", preset, design.fetch.bytes);
  }
  const int interlock = design.in_order.fp_interlock;
  for (const Unit unit : all_units) {
    if (unit == Unit::div || made.key != std::string{row_of(unit).name} + ".latency") continue;
    const ByFormat& latency = design.pipelined(unit).latency;
    if ((made.format ? latency[*made.format] : std::ranges::min(latency.cycles)) < interlock) {
      return fmt::format("no effect on an FP register below {} cycles, which is {}'s in_order.fp_interlock", interlock,
                         preset);
    }
  }
  return "";
}

// Warns of each value that did more on the released preset than it does on the corrected one.
void warn_of_lost_effects(const Loader& released, const Loader& corrected, std::vector<std::string>& warnings) {
  // The users' assignments end both lists, and are the same in both.
  auto today = corrected.assignments().rbegin();
  for (auto then = released.assignments().rbegin(); then->origin != Loader::Origin::preset; ++then, ++today) {
    if (!then->deliberate || !released.lack_of_effect(*then).empty()) continue;
    std::string lack = corrected.lack_of_effect(*today);
    if (!lack.empty() && today->deliberate) continue;  // it has drawn that warning already
    if (lack.empty()) lack = loss_of(*then, released.result().design, corrected.result());
    if (!lack.empty()) warnings.push_back(today->warning(lack));
  }
}

}  // namespace

std::optional<Configuration> load_as_released(const std::string& name_or_file, const std::vector<Setting>& settings) {
  Loader::Files files;
  Loader released{files, true};
  try {
    released.build(name_or_file, settings);
  } catch (const ImpossibleDesign&) {
    if (may_predate_correction(released)) throw;
  } catch (const InputError&) {
    return std::nullopt;
  }
  return may_predate_correction(released) ? std::optional{released_result(released)} : std::nullopt;
}

Configuration load_with_places(const std::string& name_or_file, const std::vector<Setting>& settings) {
  Loader::Files files;
  Loader corrected{files, false};
  const std::string& preset = corrected.result().corrected_preset;
  try {
    corrected.build(name_or_file, settings);
  } catch (const InputError& conflict) {
    Loader released{files, true};
    if (preset.empty() || !builds_as_released(released, name_or_file, settings)) throw;
    Configuration configuration = released_result(released);
    configuration.warnings.push_back(
        fmt::format("{0}. The preset {1} has been corrected, so this design is built on {2}, which keeps the simple "
                    "host and the cycles of version 0.1. Remove the conflict to use the corrected preset, or name {2} "
                    "in place of {1} to stay with the old one",
                    conflict.what(), preset, released_name(preset)));
    return configuration;
  }
  Configuration configuration = corrected.result();
  if (preset.empty()) return configuration;
  if (Loader released{files, true}; builds_as_released(released, name_or_file, settings)) {
    warn_of_lost_effects(released, corrected, configuration.warnings);
  }
  return configuration;
}

Configuration load_configuration(const std::string& name_or_file, const std::vector<std::string>& settings) {
  std::vector<Setting> placed;
  placed.reserve(settings.size());
  for (const std::string& text : settings) placed.push_back({text, "--set " + printable(text)});
  return load_with_places(name_or_file, placed);
}

}  // namespace fpusim::pipeline
