#include "analysis/synthesis/synthesis.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/error.hpp"
#include "support/parallel.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

using Part = Synthesis::Part;

// "fma0.f64" answers to "fma" and "fma.f64" too.
std::vector<std::string> names_of(const Block& block) {
  const std::size_t dot = block.name.find('.');
  return {block.unit, dot == std::string::npos ? block.unit : block.unit + block.name.substr(dot), block.name};
}

std::vector<Block> only_those(std::vector<Block> blocks, const std::string& name) {
  blocks.pop_back();  // control means nothing without the rest
  std::vector<std::string> known;
  std::vector<std::string> units;
  std::erase_if(blocks, [&](const Block& block) {
    const std::vector<std::string> names = names_of(block);
    known.insert(known.end(), names.begin(), names.end());
    if (std::ranges::count(units, block.unit) == 0) units.push_back(block.unit);
    return std::ranges::count(names, name) == 0;
  });
  if (!blocks.empty()) return blocks;
  throw InputError(fmt::format("this design has no unit '{}', but {}{}", printable(name), fmt::join(units, ", "),
                               did_you_mean(name, known)));
}

std::vector<MappedBlock> map_all(const std::vector<Block>& blocks, const Flow& flow, std::size_t threads) {
  std::vector<MappedBlock> mapped(blocks.size());
  in_parallel(blocks.size(), threads, [&](std::size_t i) {
    mapped[i] = flow.map(blocks[i], std::span{blocks}.first(blocks[i].unit == "control" ? i : 0));
  });
  return mapped;
}

void add_to(Cost& whole, const Cost& part) {
  whole.area += part.area;
  whole.period = std::max(whole.period, part.period);
}

// A flip-flop is named as its block, a slash, and the end of its cycle or "state". A pin has no slash.
std::string describe_path(const CriticalPath& path, const std::vector<Block>& blocks) {
  for (const Block& block : blocks) {
    const std::string prefix = block.identifier() + '/';
    if (block.module != "fpu_slice" || !path.start.starts_with(prefix)) continue;
    for (const Block::Cycle& cycle : std::span{block.cycles}.subspan(1)) {
      if (path.end.starts_with(prefix + cycle.end + "__")) return fmt::format("{} of {}", cycle.stages, block.name);
    }
    return fmt::format("{} of {}, then write-back and issue", block.cycles.back().stages, block.name);
  }
  return "issue";
}

std::string area_text(double area) {
  return with_separators(std::llround(area));
}

std::string period_text(double period) {
  return period > 0 ? fmt::format("{:.2f}", period) : "";
}

Json json_of(const Cost& cost) {
  return {{"area_um2", cost.area}, {"period_ns", cost.period > 0 ? Json(std::round(cost.period * 1e3) / 1e3) : Json()}};
}

Json json_of(const std::vector<Part>& parts, std::span<const char* const> levels) {
  Json list = Json::array();
  for (const Part& part : parts) {
    Json entry = Json{{"name", part.name}}.merge(json_of(part.cost));
    if (!levels.empty()) entry.set(levels.front(), json_of(part.parts, levels.subspan(1)));
    list.push(entry);
  }
  return list;
}

}  // namespace

pipeline::Design hardware_of(pipeline::Design design) {
  if (design.host.kind != pipeline::HostKind::simple) design.host.issue_width = design.issue_ports();
  design.host.issue_width = design.slots();
  design.fpu.issue_ports = 0;  // the coprocessor's cluster has a port for each slot
  return design;
}

Synthesis synthesize(const pipeline::Design& design, const Flow& flow, std::size_t threads, const std::string& only) {
  const std::vector<Block> all = blocks_of(hardware_of(design));
  const std::vector<Block> blocks = only.empty() ? all : only_those(all, only);
  const std::vector<MappedBlock> mapped = map_all(blocks, flow, threads);

  Synthesis result;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const Block& block = blocks[i];
    if (result.units.empty() || result.units.back().name != block.unit) result.units.push_back({block.unit, {}});
    Part& unit = result.units.back();
    Part& part = unit.parts.emplace_back(Part{block.name, {}});
    for (std::size_t cycle = 0; cycle < block.cycles.size(); ++cycle) {
      const Part& stage = part.parts.emplace_back(Part{block.cycles[cycle].stages, mapped[i].cycles[cycle]});
      if (stage.cost.period > result.cost.period) result.critical = fmt::format("{} of {}", stage.name, block.name);
      for (Cost* whole : {&part.cost, &unit.cost, &result.cost}) add_to(*whole, stage.cost);
    }
  }
  if (only.empty()) {
    const CriticalPath path = flow.time(blocks, mapped);
    result.cost.period = path.period;
    result.critical = describe_path(path, blocks);
  }
  return result;
}

std::filesystem::path map_to_gates(const pipeline::Design& design, rtl::Top top, const Flow& flow,
                                   std::size_t threads) {
  const std::vector<Block> blocks = blocks_of(design, top);
  return flow.gates(blocks, map_all(blocks, flow, threads));
}

std::string Synthesis::text() const {
  Table by_unit{"lrrrl"};
  Table by_stage{"llrr"};
  by_unit.add({"", "Area", "", "Slowest stage", ""});
  by_stage.add({"", "", "Area", "Period"});
  for (const Part& unit : units) {
    const auto area = static_cast<std::uint64_t>(unit.cost.area);
    const auto whole = static_cast<std::uint64_t>(cost.area);
    by_unit.add(
        {unit.name, area_text(unit.cost.area), percent(area, whole), period_text(unit.cost.period), bar(area, whole)});
    for (const Part& block : unit.parts) {
      if (block.parts.size() == 1) continue;
      by_stage.add({block.name, "", area_text(block.cost.area), period_text(block.cost.period)});
      for (const Part& stage : block.parts) {
        by_stage.add({"", stage.name, area_text(stage.cost.area), period_text(stage.cost.period)});
      }
    }
  }
  return fmt::format("By stage\n{}\nBy unit\n{}\nArea {} µm², period {:.2f} ns ({:.0f} MHz)\nCritical: {}\n",
                     by_stage.text(), by_unit.text(), area_text(cost.area), cost.period, 1e3 / cost.period, critical);
}

Json Synthesis::json() const {
  return json_of(cost).merge({{"critical", critical}, {"units", json_of(units, std::array{"blocks", "stages"})}});
}

}  // namespace fpusim::analysis
