#include "analysis/driver/what_if.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "pipeline/design/units.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"
#include "support/table.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

using pipeline::Design;
using pipeline::Step;
using pipeline::Unit;

// Whether the run gave the unit no work, and would give it none if the design lacks it and had it.
bool has_no_work(Unit unit, const Design& design, const Totals& totals) {
  const auto is_unused = [&](Unit other) { return totals.use(other).instructions == 0; };
  if (unit == Unit::add) return totals.instructions(isa::Kind::fp_add) == 0;
  if (unit == Unit::mul) return totals.instructions(isa::Kind::fp_multiply) == 0;
  // A split conversion is also a move, which the counts do not show.
  if (unit > Unit::convert && design.out_of_order.split_conversions && !is_unused(Unit::convert)) return false;
  return is_unused(unit) && (design.count(unit) != 0 || std::ranges::all_of(pipeline::stand_ins_for(unit), is_unused));
}

// Only what is certain: the step leaves every cycle of this run as it was.
bool cannot_matter(const Step& step, const Design& design, const Totals& totals) {
  using enum host::Cause;
  const std::string& key = step.key;
  if (key == "host.multiply_latency") return totals.instructions(isa::Kind::multiply) == 0;
  if (key == "host.divide_latency") return totals.instructions(isa::Kind::divide) == 0;
  // With one slot, the simple host counts a stall whenever it finds a port or a unit taken.
  const bool shows_all = design.host.kind == pipeline::HostKind::simple && design.host.issue_width == 1;
  const auto never = [&](host::Cause cause) { return shows_all && totals.cycles()[cause] == 0; };
  if (key == "fpu.subnormal_penalty") return never(subnormal);
  if (step.design.shared_ports() < design.shared_ports()) return false;
  if (key == "fpu.write_ports") return never(write_port);
  for (const Unit unit : pipeline::all_units) {
    if (key.substr(0, key.find('.')) != pipeline::row_of(unit).name) continue;
    const bool adds_room = key.ends_with(".interval") || (key.ends_with(".count") && design.count(unit) != 0);
    return has_no_work(unit, design, totals) || (adds_room && never(unit == Unit::div ? divider_busy : unit_busy));
  }
  return false;
}

std::vector<Design> designs_of(std::span<const Step> steps) {
  std::vector<Design> designs(steps.size());
  std::ranges::transform(steps, designs.begin(), &Step::design);
  return designs;
}

// The file has no name of its own, so nothing is left behind however the process ends.
Descriptor file_for_input() {
  const TemporaryFolder folder;
  Descriptor file{open(folder.write("input", "").c_str(), O_RDWR | O_CLOEXEC)};
  if (!file.is_open()) throw InputError("--what-if cannot make a temporary file for the program's input");
  return file;
}

std::string saving(std::uint64_t before, std::uint64_t after) {
  return after <= before ? percent(before - after, before) : "loses " + percent(after - before, before);
}

}  // namespace

WhatIf::WhatIf(const RunSetup& setup) : setup_(setup), input_copy_(file_for_input()) {
  if (setup.engine == Engine::cosim || setup.random) throw InputError("--what-if goes with run, and not with cosim");
  std::error_code ignored;
  is_piped_ = setup.input == "-" || std::filesystem::is_other(setup.input, ignored);
}

isa::ProgramOptions WhatIf::program_options() const {
  isa::ProgramOptions options = setup_.program;
  options.streams.input_copy = input_copy_.number();
  return options;
}

isa::Notes WhatIf::prepare(const Design& design) {
  design_ = design;
  steps_ = pipeline::steps_from(design);
  if (!is_piped_ && setup_.program.allowed_folders.empty()) return {};
  return riders_.emplace(designs_of(steps_), design.architecture).notes();
}

void WhatIf::watch(const isa::Batch& batch) {
  if (riders_) riders_->time(batch);
}

std::vector<Timed> WhatIf::time_again(std::span<const Design> designs, bool shares) const {
  if (designs.empty()) return {};
  const Execution execution{setup_.input, setup_.program, setup_.region,
                            fmt::format("/proc/self/fd/{}", input_copy_.number()), line_.addresses};
  // Each group pays for an execution, which costs about as much as the timing of two designs on the simple host.
  const std::size_t fewest_in_group = design_.host.kind == pipeline::HostKind::simple ? 6 : 2;
  const std::size_t threads = setup_.program.allowed_folders.empty() ? available_cores() : 1;
  const std::size_t groups =
      shares ? std::clamp<std::size_t>(designs.size() / fewest_in_group, 1, threads) : designs.size();
  std::vector<std::vector<Timed>> parts(groups);
  in_parallel(groups, threads, [&](std::size_t group) {
    const std::size_t first = group * designs.size() / groups;
    parts[group] = time_designs(execution, designs.subspan(first, (group + 1) * designs.size() / groups - first));
  });
  std::vector<Timed> all;
  for (const std::vector<Timed>& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

std::string WhatIf::finish(const Totals& totals, const traces::Region& region, HotLine line) {
  const bool shares = !region.has_told_cycles();
  if (!shares && is_piped_) {
    return "--what-if needs a file here: the program reads the cycle count, so it must run again for each change";
  }
  const bool has_ridden = riders_ && shares;
  cycles_ = totals.cycles().total();
  if (!has_ridden) line_ = std::move(line);

  std::vector<Row> rows;
  std::vector<Design> designs;
  std::vector<std::size_t> timed_rows;
  for (const Step& step : steps_) {
    if (has_ridden || !cannot_matter(step, design_, totals)) {
      designs.push_back(step.design);
      timed_rows.push_back(rows.size());
    }
    rows.push_back({step, cycles_, line_.cycles});
  }
  // A program is opened for the architecture that was asked for, as in the run.
  for (Design& design : designs) design.architecture = setup_.design.architecture;
  const std::vector<Timed> results = has_ridden ? riders_->results() : time_again(designs, shares);
  if (results.size() != designs.size()) return "--what-if was interrupted";
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (shares && results[i].totals.instructions() != totals.instructions()) {
      return "--what-if has no figures: the program took another course when it ran again";
    }
    Row& row = rows[timed_rows[i]];
    row = {row.step, results[i].totals.cycles().total(), results[i].watched_cycles, shares ? "" : results[i].failure};
  }
  std::ranges::stable_sort(rows, {}, &Row::cycles);
  rows_ = std::move(rows);
  return "";
}

std::string WhatIf::verdict(std::string_view subject, std::uint64_t before, std::uint64_t Row::*after) const {
  const Row* best = nullptr;
  for (const Row& row : rows_) {
    if (row.step.is_of_fpu && row.*after < (best != nullptr ? best->*after : before)) best = &row;
  }
  if (best == nullptr) return fmt::format("No one change to the FPU helps {}\n", subject);
  return fmt::format("The change to the FPU that helps {} most is {}: it saves {} of {} ({})\n", subject,
                     best->step.change, with_separators(before - best->*after), counted(before, "cycle"),
                     saving(before, best->*after));
}

std::string WhatIf::text() const {
  if (rows_.empty()) return "";
  Table table("lrrll");
  table.add({"change", "cycles", "saved", "to try it"});
  std::size_t listed = 0;
  for (const Row& row : rows_) {
    const bool is_ideal = row.step.key.empty();
    if (!is_ideal && (row.cycles >= cycles_ || listed >= setup_.reports.top)) continue;
    listed += !is_ideal;
    table.add({row.step.change, with_separators(row.cycles), saving(cycles_, row.cycles),
               fmt::format("--set {}{}{}", fmt::join(row.step.settings, " --set "), row.failure.empty() ? "" : ": ",
                           printable(row.failure))});
  }
  const auto steps_that = [&](auto compare) {
    return static_cast<std::size_t>(std::ranges::count_if(
        rows_, [&](const Row& row) { return !row.step.key.empty() && compare(row.cycles, cycles_); }));
  };
  std::string text = fmt::format(
      "\nWhat if\n{}  Not listed: {} that save less, {} that save nothing, {} that cost cycles\n", table.text(),
      steps_that(std::less{}) - listed, steps_that(std::equal_to{}), steps_that(std::greater{}));
  text += '\n' + verdict("the run", cycles_, &Row::cycles);
  if (line_.name.empty()) return text;
  text += fmt::format("The line that loses most is {}, with {} of the cycles\n", printable(line_.name, 200),
                      percent(line_.cycles, cycles_));
  return text + verdict("that line", line_.cycles, &Row::line_cycles);
}

Json WhatIf::json() const {
  Json list = Json::array();
  for (const Row& row : rows_) {
    Json entry{{"change", row.step.change},
               {"settings", Json::array_of(row.step.settings)},
               {"fpu", row.step.is_of_fpu},
               {"cycles", row.cycles},
               {"saved", static_cast<std::int64_t>(cycles_ - row.cycles)}};
    if (!line_.name.empty()) entry.set("line_cycles", row.line_cycles);
    if (!row.failure.empty()) entry.set("error", row.failure);
    list.push(std::move(entry));
  }
  Json json{{"what_if", list}};
  if (!line_.name.empty()) json.set("what_if_line", {{"place", line_.name}, {"cycles", line_.cycles}});
  return json;
}

}  // namespace fpusim::analysis
