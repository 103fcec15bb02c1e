#include "pipeline/design/checks.hpp"

#include <fmt/format.h>

#include "pipeline/design/cuts.hpp"
#include "pipeline/design/host_keys.hpp"
#include "pipeline/design/units.hpp"

namespace fpusim::pipeline {
namespace {

bool works_on(const isa::Architecture& architecture, Unit unit, isa::FpFormat format) {
  const auto in_format = [&](const OperationRow& row) { return has_format(architecture, row.path, format); };
  return !(row_of(unit).operations & OperationSet::where(in_format)).empty();
}

using Verdict = std::optional<Impossibility>;

Verdict check_interval(const Design& design, Unit unit, isa::FpFormat format) {
  const std::string name{unit_names[static_cast<int>(unit)]};
  const int interval = design.pipelined(unit).interval[format];
  const int latency = design.pipelined(unit).latency[format];
  if (interval <= latency) return std::nullopt;
  return Impossibility{fmt::format("{0}.interval is {1} for {2}, but {0}.latency is {3}: a unit is free again once "
                                   "its result is out, so the interval can be at most the latency",
                                   name, interval, isa::info(format).name, latency),
                       {name + ".interval", name + ".latency"}};
}

Verdict check_recurrence(const Design& design, isa::FpFormat format, const char* key, int latency, const char* what) {
  const int least = least_divide_latency(isa::info(format).precision, design.div.bits_per_cycle);
  if (latency == 0 || latency >= least || !works_on(design.architecture, Unit::div, format)) return std::nullopt;
  return Impossibility{fmt::format("{} is {} for {}, but with div.bits_per_cycle {} {} takes {} cycles", key, latency,
                                   isa::info(format).name, design.div.bits_per_cycle, what, least),
                       {key, "div.bits_per_cycle", "fpu.extensions"}};
}

Verdict check_divider(const Design& design, isa::FpFormat format) {
  const Divider& div = design.div;
  if (design.shared_ports() < 1) {
    return Impossibility{
        fmt::format("div.exact_exit needs more fpu.write_ports than div.count, but they are {} and {}: "
                    "a divide that may stop cannot book a port, so each divider takes one for itself",
                    design.fpu.write_ports, div.count),
        {"div.exact_exit", "fpu.write_ports", "div.count"}};
  }
  if (Verdict verdict = check_recurrence(design, format, "div.latency", div.latency[format], "a divide"))
    return verdict;
  return check_recurrence(design, format, "div.sqrt_latency", div.sqrt_latency[format], "a square root");
}

Verdict check_addend_delay(const Design& design, isa::FpFormat format) {
  if (design.addend_delay == 0 || !works_on(design.architecture, Unit::fma, format)) return std::nullopt;
  if (!design.fpu.bypass) {
    return Impossibility{"fma.addend_delay needs fpu.bypass: a late addend is taken as it is written",
                         {"fma.addend_delay", "fpu.bypass"}};
  }
  if (design.fpu.subnormal_penalty > 0) {
    return Impossibility{
        "fma.addend_delay rules out fpu.subnormal_penalty, which is settled from the operands at issue",
        {"fma.addend_delay", "fpu.subnormal_penalty"}};
  }
  if (design.addend_delay < design.fma.latency[format]) return std::nullopt;
  return Impossibility{
      fmt::format("fma.addend_delay is {}, but fma.latency is {} for {}: that leaves no cycle to add in",
                  design.addend_delay, design.fma.latency[format], isa::info(format).name),
      {"fma.addend_delay", "fma.latency", "fpu.extensions"}};
}

std::string why_copies_idle(const Design& design, Unit unit) {
  const int ports = design.host.kind == HostKind::simple ? design.slots() : design.issue_ports();
  if (unit == Unit::div || design.count(unit) < 2 || std::min(ports, design.host.issue_width) > 1) return {};
  for (int index = 0; index < isa::fp_format_count; ++index) {
    const auto format = static_cast<isa::FpFormat>(index);
    if (works_on(design.architecture, unit, format) && design.pipelined(unit).interval[format] > 1) return {};
  }
  return fmt::format("{} is 1 and the unit is fully pipelined, so one copy does all the work",
                     design.host.issue_width == 1 ? "host.issue_width" : "fpu.issue_ports");
}

}  // namespace

std::optional<Impossibility> find_impossibility(const Design& design) {
  for (int index = 0; index < isa::fp_format_count; ++index) {
    const auto format = static_cast<isa::FpFormat>(index);
    for (const Unit unit : all_units) {
      if (unit == Unit::div) continue;
      if (Verdict verdict = check_interval(design, unit, format)) return verdict;
    }
    if (Verdict verdict = check_divider(design, format)) return verdict;
    if (Verdict verdict = check_addend_delay(design, format)) return verdict;
  }
  return find_impossible_host(design);
}

bool has_fixed_divide_latency(const Design& design) {
  if (design.div.exact_exit) return false;
  for (int index = 0; index < isa::fp_format_count; ++index) {
    const auto format = static_cast<isa::FpFormat>(index);
    if (works_on(design.architecture, Unit::div, format) && design.div.latency[format] == 0) return false;
  }
  return true;
}

std::string why_unused(const Design& design, std::string_view key, std::optional<isa::FpFormat> format) {
  if (std::string reason = why_host_ignores(design, key); !reason.empty()) return reason;
  if (key == "div.early_exit_latency" && !design.div.early_exit) return "div.early_exit is false";
  if (key == "fma.addend_chain_only" && design.addend_delay == 0) return "fma.addend_delay is 0";
  for (const Unit unit : all_units) {
    const std::string_view name = row_of(unit).name;
    if (key.substr(0, key.find('.')) != name) continue;
    if (key.ends_with(".count")) return why_copies_idle(design, unit);
    if (design.count(unit) == 0) {
      std::vector<std::string_view> others;
      for (const Unit other : stand_ins_for(unit))
        others.push_back(other == Unit::fma ? "multiply-add" : row_of(other).name);
      return fmt::format("{}.count is 0, so the {} {} that work", name, fmt::join(others, " and "),
                         others.size() > 1 ? "units do" : "unit does");
    }
    if (format && !works_on(design.architecture, unit, *format)) {
      return fmt::format("fpu.extensions gives that unit no {} instruction", isa::info(*format).name);
    }
  }
  return {};
}

}  // namespace fpusim::pipeline
