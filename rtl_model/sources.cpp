#include "rtl_model/sources.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

std::string bytes_by_format(const pipeline::ByFormat& cycles) {
  std::string text = "40'h";
  for (int format = isa::fp_format_count - 1; format >= 0; --format) {
    text += fmt::format("{:02x}{}", cycles.cycles[format], format > 0 ? "_" : "");
  }
  return text;
}

}  // namespace

std::vector<Parameter> parameters_of(const pipeline::Design& design) {
  using pipeline::Unit;
  std::vector<Parameter> parameters;
  const auto number = [&](const std::string& name, int value) { parameters.push_back({name, std::to_string(value)}); };
  const auto bit = [&](const char* name, bool value) { parameters.push_back({name, value ? "1'b1" : "1'b0"}); };

  const isa::Architecture& has = design.architecture;
  number("Xlen", has.xlen);
  bit("HasD", has.d);
  bit("HasQ", has.q);
  bit("HasZfh", has.zfh);
  bit("HasZfhmin", has.zfhmin);
  bit("HasZfa", has.zfa);
  bit("HasZfbfmin", has.zfbfmin);
  bit("FlushSubnormals", has.flush_subnormals);
  for (const auto& [unit, name] : {std::pair<Unit, std::string>{Unit::fma, "Fma"},
                                   {Unit::add, "Add"},
                                   {Unit::mul, "Mul"},
                                   {Unit::convert, "Convert"},
                                   {Unit::misc, "Misc"}}) {
    number(name + "Count", design.count(unit));
    parameters.push_back({name + "Latency", bytes_by_format(design.pipelined(unit).latency)});
    parameters.push_back({name + "Interval", bytes_by_format(design.pipelined(unit).interval)});
  }
  number("FmaAddendDelay", design.addend_delay);
  number("DivCount", design.div.count);
  number("DivBitsPerCycle", design.div.bits_per_cycle);
  parameters.push_back({"DivLatency", bytes_by_format(design.div.latency)});
  bit("DivEarlyExit", design.div.early_exit);
  number("DivEarlyExitLatency", design.div.early_exit_latency);
  number("DivOverlap", design.div.overlap);
  bit("Bypass", design.fpu.bypass);
  number("WritePorts", design.fpu.write_ports);
  number("SubnormalPenalty", design.fpu.subnormal_penalty);
  number("Lanes", design.host.issue_width);
  return parameters;
}

std::string instance_of(const pipeline::SlicePlace& place) {
  return fmt::format("g_unit[{}].g_present.u_unit.g_slice[{}].g_present.u_slice",
                     static_cast<int>(place.unit) * pipeline::max_unit_count + place.copy,
                     static_cast<int>(place.path) * isa::fp_format_count + static_cast<int>(place.format));
}

std::vector<SourceFile> fpu_sources() {
  return {
#include "rtl_files.inc"
  };
}

std::vector<std::string> compilation_order(const std::vector<SourceFile>& files) {
  std::vector<std::string> names;
  for (const SourceFile& file : files) {
    if (file.name.ends_with(".sv")) {
      names.insert(file.name.ends_with("_pkg.sv") ? names.begin() : names.end(), file.name);
    }
  }
  return names;
}

std::vector<SourceFile> read_fpu_sources(const std::filesystem::path& folder) {
  if (!std::filesystem::is_regular_file(folder / "fpu.sv")) {
    throw InputError(fmt::format("{}: no fpu.sv is there, so it is no copy of the FPU's RTL", folder.string()));
  }
  std::vector<SourceFile> files;
  for (const auto& entry : std::filesystem::directory_iterator{folder}) {
    const std::filesystem::path extension = entry.path().extension();
    if (extension == ".sv" || extension == ".svh" || extension == ".v" || extension == ".vh") {
      files.push_back({entry.path().filename(), read_text(entry.path())});
    }
  }
  std::sort(files.begin(), files.end(), [](const auto& a, const auto& b) { return a.name < b.name; });
  return files;
}

}  // namespace fpusim::rtl
