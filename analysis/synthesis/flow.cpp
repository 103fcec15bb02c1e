#include "analysis/synthesis/flow.hpp"

#include <fmt/format.h>

#include <fstream>

#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t largest_input = std::size_t{1} << 31;
// ABC's default script restructures first, and takes over ten minutes on a binary64 multiply-add. This one keeps the
// RTL's structure: it balances, maps, buffers and sizes.
constexpr const char* abc_script = "strash; &get -n; &st; &b; &nf; &put; topo; buffer -p; upsize; dnsize\n";

// Against a slow clock, the period that a path needs is the clock's less its slack.
constexpr const char* timer_preamble = R"(read_liberty cells.lib
read_verilog netlist.v
link_design {top}
set_cmd_units -time ns
create_clock -name clock -period 1000 [get_ports clk_i]
set inputs [delete_from_list [all_inputs] [get_ports clk_i]]
set_input_delay -clock clock 0 $inputs
set_output_delay -clock clock 0 [all_outputs]
set_driving_cell -lib_cell {driver} $inputs
proc show_worst {{ends}} {{
  foreach path [lrange [find_timing_paths -to $ends -sort_by_slack] 0 0] {{
    set pins [list [get_full_name [get_property $path startpoint]] [get_full_name [[$path vertex] pin]]]
    puts "worst [expr {{1000 - [$path slack] * 1e9}}] [join $pins]"
    return
  }}
  puts "worst 0 none none"
}}
proc data_pins {{pattern}} {{
  set pins {{}}
  foreach pin [all_registers -data_pins] {{
    if {{[string match $pattern [get_full_name $pin]]}} {{ lappend pins $pin }}
  }}
  return $pins
}}
)";

std::string output_of(const std::vector<std::string>& command, const fs::path& folder, const char* package) {
  const ProcessResult result = run_process(command, {.folder = folder, .package = package});
  // OpenSTA exits with 0 whatever happens.
  if (result.succeeded() && result.output.find("Error:") == std::string::npos) return result.output;
  throw InputError(fmt::format("{} failed:\n{}", command[0], trim(result.output).substr(0, 2000)));
}

// Leaves the block flat and mapped, with each flip-flop named after the cycle that it ends.
std::string mapping_script(const Block& block, std::span<const Block> inner) {
  std::string script = "read_liberty -lib -ignore_miss_func cells.lib\nread_verilog -sv fpu_pkg.sv\n";
  const std::vector<std::string> files = rtl::compilation_order(rtl::fpu_sources());
  script += fmt::format("read_verilog -sv -defer {}\n", fmt::join(files.begin() + 1, files.end(), " "));
  script += "chparam";
  for (const auto& [name, value] : block.parameters) script += fmt::format(" -set {} {}", name, value);
  script += fmt::format(" $abstract\\{0}\nhierarchy -check -top {0}", block.module);
  script += inner.empty() ? "\n" : "\nblackbox *\\fpu_slice *\\fpu_register_file\n";
  script += "synth -flatten -noabc\nrename -top block\ncd block\nsplitnets\n";
  for (const Block& part : inner) {
    script += fmt::format("rename {0} {1}\nchtype -set {1} c:{1}\n", part.instance, part.identifier());
  }
  script += "select -set flops t:$_*DFF*\n";
  for (const Block::Cycle& cycle : block.cycles) {
    if (cycle.end.empty()) continue;
    script += fmt::format(
        "rename -enumerate -pattern {0}__% w:*after_{0}.data* w:*after_{0}.valid* %u "
        "w:*.data_i* w:*.valid_i* %u %d %a %ci1:+[Q] @flops %i\n",
        cycle.end);
  }
  script += "rename -enumerate -pattern state__% t:$_*DFF*\ncd ..\ndfflibmap -liberty cells.lib\n";
  script += "abc -liberty cells.lib -script map.abc -constr driver.constr\n";
  return script +
         "opt_clean -purge\nrename -hide w:*\nrename -enumerate\nwrite_verilog -noattr -noexpr -simple-lhs netlist.v\n";
}

// A cycle's area is that of its flip-flops and of all the logic that feeds them, unless an earlier cycle has it.
std::string area_script(const Block& block) {
  std::string script = "cd block\nselect -set flops c:*__*\nselect -set left c:*\n";
  for (const Block::Cycle& cycle : block.cycles) {
    script += cycle.end.empty() ? "select -set cycle @left\n"
                                : fmt::format(
                                      "select -set cycle c:{0}__* %ci1 @flops %d %ci*:@flops @flops %d "
                                      "c:{0}__* %u @left %i\n",
                                      cycle.end);
    script += "tee -q -a area.txt log cycle\ntee -q -a area.txt stat -liberty cells.lib @cycle\n";
    script += "select -set left @left @cycle %d\n";
  }
  return script;
}

std::vector<double> areas_in(std::string_view report) {
  std::vector<double> areas;
  for (const std::string_view line : split(report, "\n")) {
    if (line == "cycle") areas.push_back(0);
    if (trim(line).starts_with("Chip area for module")) areas.back() = std::stod(std::string{split(line, " ").back()});
  }
  return areas;
}

std::vector<CriticalPath> paths_in(std::string_view report, std::size_t expected) {
  std::vector<CriticalPath> paths;
  for (const std::string_view line : split(report, "\n")) {
    const std::vector<std::string_view> words = split(line, " ");
    if (words.size() != 4 || words[0] != "worst") continue;
    paths.push_back({std::stod(std::string{words[1]}), std::string{words[2]}, std::string{words[3]}});
  }
  if (paths.size() != expected) throw InputError(fmt::format("sta gave no timing:\n{}", report.substr(0, 2000)));
  return paths;
}

// The blocks' netlists in one text, each as a module of its own name.
std::string joined(std::span<const Block> blocks, std::span<const MappedBlock> mapped) {
  constexpr std::string_view header = "module block";
  std::string whole;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    std::string netlist = read_text(mapped[i].netlist, largest_input);
    whole += netlist.replace(netlist.find(header), header.size(), "module " + blocks[i].identifier());
  }
  return whole;
}

// Nothing here may optimise more than it must, or it would be another netlist that is checked.
constexpr const char* gates_script =
    R"(read_liberty -ignore_miss_func -ignore_miss_dir -ignore_miss_data_latch cells.lib
read_verilog netlist.v
hierarchy -check -top {}
aigmap
flatten
opt_expr t:$_DFF* t:$_AND_ t:$_NOT_
opt_dff -nodffe -nosdff t:$_DFFSR* t:$_DFF_???_
setundef -undriven -random 1
write_aiger -ascii -symbols -no-startoffset gates.aag
)";

}  // namespace

Flow::Flow(Cells cells, Notify notify) : cells_(std::move(cells)), notify_(std::move(notify)) {
  digest_.add(cells_.liberty).add(library().driver).add(abc_script).add(timer_preamble);
  digest_.add(output_of({"yosys", "-V"}, {}, "yosys")).add(output_of({"sta", "-version"}, {}, "opensta"));
  for (const rtl::SourceFile& file : rtl::fpu_sources()) digest_.add(file.name).add(file.contents);
}

void Flow::run_yosys(const std::string& script, const fs::path& folder) const {
  for (const rtl::SourceFile& file : rtl::fpu_sources()) write_file(folder / file.name, file.contents);
  write_file(folder / "cells.lib", cells_.liberty);
  write_file(folder / "map.abc", abc_script);
  write_file(folder / "driver.constr", fmt::format("set_driving_cell {}\nset_load 0.02\n", library().driver));
  write_file(folder / "map.ys", script);
  output_of({"yosys", "-q", "-w", ".*", "map.ys"}, folder, "yosys");
}

std::string Flow::run_timer(const std::string& top, const std::string& queries, const fs::path& folder) const {
  write_file(folder / "time.tcl",
             fmt::format(timer_preamble, fmt::arg("top", top), fmt::arg("driver", library().driver)) + queries);
  return output_of({"sta", "-no_splash", "-no_init", "-exit", "time.tcl"}, folder, "opensta");
}

// The cache's file is the netlist, after a comment for each cycle that gives its area and period.
MappedBlock Flow::map(const Block& block, std::span<const Block> inner) const {
  const std::string script = mapping_script(block, inner) + area_script(block);
  const fs::path netlist = cached_file("synth", Digest{digest_}.add(script), [&](const fs::path& folder) {
    if (notify_) notify_(block.name);
    run_yosys(script, folder);
    const std::vector<double> areas = areas_in(read_text(folder / "area.txt"));
    std::string queries;
    for (const Block::Cycle& cycle : block.cycles) {
      queries += cycle.end.empty() ? "show_worst [concat [all_outputs] [data_pins state__*]]\n"
                                   : fmt::format("show_worst [data_pins {}__*]\n", cycle.end);
    }
    // With other blocks missing from it, one cannot be timed on its own.
    const auto paths = inner.empty() ? paths_in(run_timer("block", queries, folder), areas.size())
                                     : std::vector<CriticalPath>(areas.size());
    std::string text;
    for (std::size_t i = 0; i < areas.size(); ++i) text += fmt::format("// {} {}\n", areas[i], paths[i].period);
    write_file(folder / "block.v", text + read_text(folder / "netlist.v", largest_input));
    return folder / "block.v";
  });

  MappedBlock mapped{std::vector<Cost>(block.cycles.size()), netlist};
  std::ifstream file{netlist};
  std::string comment;
  for (Cost& cost : mapped.cycles) file >> comment >> cost.area >> cost.period;
  if (!file) throw InputError(fmt::format("{} is damaged; delete it to have it made again", netlist.string()));
  return mapped;
}

Digest Flow::digest_of(std::span<const MappedBlock> mapped) const {
  Digest digest = digest_;
  for (const MappedBlock& block : mapped) digest.add(block.netlist.filename().string());
  return digest;
}

fs::path Flow::gates(std::span<const Block> blocks, std::span<const MappedBlock> mapped) const {
  return cached_file("synth", digest_of(mapped).add(gates_script), [&](const fs::path& folder) {
    if (notify_) notify_("the gates");
    write_file(folder / "netlist.v", joined(blocks, mapped));
    run_yosys(fmt::format(gates_script, blocks.back().identifier()), folder);
    return folder / "gates.aag";
  });
}

CriticalPath Flow::time(std::span<const Block> blocks, std::span<const MappedBlock> mapped) const {
  const fs::path report = cached_file("synth", digest_of(mapped), [&](const fs::path& folder) {
    write_file(folder / "cells.lib", cells_.liberty);
    write_file(folder / "netlist.v", joined(blocks, mapped));
    const std::string text =
        run_timer(blocks.back().identifier(), "show_worst [concat [all_outputs] [data_pins *]]\n", folder);
    paths_in(text, 1);
    write_file(folder / "path.txt", text);
    return folder / "path.txt";
  });
  return paths_in(read_text(report), 1).front();
}

}  // namespace fpusim::analysis
