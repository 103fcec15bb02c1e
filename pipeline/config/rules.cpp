#include "pipeline/config/rules.hpp"

#include <fmt/core.h>

namespace fpusim::pipeline {
namespace {

// Zfhmin and Zfbfmin convert and move their formats, and no more.
bool works_on(const isa::Architecture& architecture, Unit unit, isa::FpFormat format) {
  const bool converts_or_moves = unit == Unit::convert || unit == Unit::misc;
  switch (format) {
    case isa::FpFormat::f32: return true;
    case isa::FpFormat::f64: return architecture.d;
    case isa::FpFormat::f128: return architecture.q;
    case isa::FpFormat::f16:
      return architecture.zfh || (converts_or_moves && (architecture.zfhmin || architecture.zfbfmin));
    case isa::FpFormat::bf16: return architecture.zfbfmin && unit == Unit::convert;
  }
  return false;
}

}  // namespace

std::optional<Impossibility> find_impossibility(const Design& design) {
  for (const Unit unit : {Unit::fma, Unit::add, Unit::mul, Unit::convert, Unit::misc}) {
    const std::string name{unit_names[static_cast<int>(unit)]};
    const PipelinedUnit& pipelined = design.pipelined(unit);
    for (int format = 0; format < isa::fp_format_count; ++format) {
      const int interval = pipelined.interval.cycles[format];
      const int latency = pipelined.latency.cycles[format];
      if (interval <= latency) continue;
      return Impossibility{fmt::format("{0}.interval is {1} for {2}, but {0}.latency is {3}: a unit is free again once "
                                       "its result is out, so the interval can be at most the latency",
                                       name, interval, isa::fp_formats[format].name, latency),
                           {name + ".interval", name + ".latency"}};
    }
  }
  return std::nullopt;
}

std::string why_unused(const Design& design, std::string_view key, std::optional<isa::FpFormat> format) {
  for (int index = 0; index < unit_count; ++index) {
    const auto unit = static_cast<Unit>(index);
    const std::string_view name = unit_names[index];
    if (key.substr(0, key.find('.')) != name || key.ends_with(".count")) continue;
    if (design.count(unit) == 0) return fmt::format("{}.count is 0, so the multiply-add unit does that work", name);
    if (format && !works_on(design.architecture, unit, *format)) {
      return fmt::format("fpu.extensions gives that unit no {} instruction", isa::info(*format).name);
    }
  }
  return {};
}

}  // namespace fpusim::pipeline
