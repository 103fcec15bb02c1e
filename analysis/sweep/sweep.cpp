#include "analysis/sweep/sweep.hpp"

#include <fmt/format.h>

#include <cmath>
#include <fstream>
#include <map>
#include <mutex>
#include <numeric>
#include <set>

#include "analysis/sweep/stored.hpp"
#include "analysis/sweep/timing.hpp"
#include "analysis/synthesis/synthesis.hpp"
#include "isa/system/source_kind.hpp"
#include "pipeline/design/presets.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/output_file.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"
#include "traces/replay/suite.hpp"

namespace fpusim::analysis::sweep {
namespace {

namespace fs = std::filesystem;

// Beyond this many designs, sharing an execution saves little more, and an interruption loses more.
constexpr std::size_t largest_group = 32;

void add_contents(Digest& digest, const std::string& name) {
  note_input(name);
  std::ifstream file{name, std::ios::binary};
  std::error_code error;
  if (!file || !fs::is_regular_file(name, error)) throw InputError(fmt::format("there is no file '{}'", name));
  for (std::string piece(1 << 16, '\0'); file.read(piece.data(), std::ssize(piece)), file.gcount() > 0;) {
    throw_if_interrupted();
    digest.add(std::string_view{piece}.substr(0, file.gcount()));
  }
}

Digest digest_of_files(const Workload& program) {
  Digest digest;
  if (traces::names_kernel(program.file)) {
    digest = traces::kernel_digest(program.file);
  } else {
    add_contents(digest, program.file);
  }
  for (const fs::path& source : program.options.sources) add_contents(digest.add(source.filename().string()), source);
  return digest;
}

Digest with_options(Digest digest, const Workload& program) {
  const isa::ProgramOptions& options = program.options;
  const traces::RegionOptions& region = program.region;
  digest.add(fmt::format("{} {} {} {} {} {}", options.iterations, options.seed, region.skip, region.max_instructions,
                         options.arguments.size(), options.compiler_flags.size()));
  digest.add(fs::path{program.file}.filename().string()).add(region.function).add(options.compiler);
  for (const std::string& word : options.arguments) digest.add(word);
  for (const std::string& word : options.compiler_flags) digest.add(word);
  for (const fs::path& folder : options.allowed_folders) digest.add(folder.string());
  for (const std::string& variable : options.environment) digest.add("--env").add(variable);
  if (!options.sysroot.empty()) digest.add("--sysroot").add(options.sysroot.string());
  if (region.marked) digest.add("--marked");
  if (options.as_written) digest.add("--as-written");
  if (options.is_stopped_by_caller) digest.add("until stopped");
  if (options.frequency != 0) digest.add("--frequency").add(std::to_string(options.frequency));
  for (const isa::Ram& ram : options.memory) digest.add(fmt::format("memory {}:{}", ram.base, ram.size));
  return digest;
}

// Counts steps that end on several threads.
class Steps {
 public:
  Steps(std::string_view what, std::size_t total, const Sweep::Progress& progress)
      : what_(what), total_(total), progress_(progress) {
    if (total > 0) add(0);
  }

  void add(std::size_t count) {
    const std::lock_guard held{lock_};
    progress_(what_, done_ += count, total_);
  }

 private:
  std::string_view what_;
  std::size_t total_;
  const Sweep::Progress& progress_;
  std::size_t done_ = 0;
  std::mutex lock_;
};

}  // namespace

Sweep::Sweep(Plan plan, fs::path folder, const Flow* flow)
    : plan_(std::move(plan)), folder_(std::move(folder)), flow_(flow), candidates_(expand(plan_)) {
  for (Workload& program : plan_.programs) {
    program.options.xlen_is_chosen = candidates_.sets_xlen;
    programs_.push_back(digest_of_files(program));
  }
  make_folder(folder_ / "points");
  note_own_folder(folder_ / "points");
  warn_of_released_points();
  warn_of_unbuilt_programs();
}

Workload Sweep::workload_at(std::size_t point) const {
  return as_built(plan_, candidate_at(point), plan_.programs[point / candidates_.all.size()]);
}

Digest Sweep::digest_at(std::size_t point) const {
  return with_options(programs_[point / candidates_.all.size()], workload_at(point));
}

void Sweep::warn_of_unbuilt_programs() {
  const auto axis = std::ranges::find_if(plan_.axes, &Axis::changes_build);
  if (axis == plan_.axes.end()) return;
  for (const Workload& program : plan_.programs) {
    if (isa::is_source_file(program.file) || traces::names_kernel(program.file)) continue;
    candidates_.warnings.push_back(fmt::format("{} is not a source file, so varying {} does not change it",
                                               printable(program.name, 200), axis->key));
  }
}

// A point's name follows from the design's values, so those of a preset that has been corrected since are never used.
// But whoever resumes such a sweep should hear why its figures change.
void Sweep::warn_of_released_points() {
  std::error_code error;
  if (candidates_.corrected_presets.empty() || candidates_.are_as_released || fs::is_empty(folder_ / "points", error)) {
    return;
  }
  const Candidates released = expand_as_released(plan_);
  std::size_t count = 0;
  for (std::size_t point = 0; point < size(); ++point) {
    const auto& design = released.all[point % released.all.size()].design;
    if (!design || design == candidate_at(point).design) continue;
    count += fs::exists(folder_ / "points" / counts_name(digest_at(point), *design), error);
  }
  if (count == 0) return;
  std::vector<std::string> names;
  for (const std::string& preset : candidates_.corrected_presets) names.push_back(pipeline::released_name(preset));
  candidates_.warnings.push_back(fmt::format(
      "{} holds {} from before the correction of {}. The reports have only the corrected timing; for the old, build "
      "the designs on {}",
      printable(folder_.string(), 200), counted(count, "point"), fmt::join(candidates_.corrected_presets, " and "),
      fmt::join(names, " and ")));
}

fs::path Sweep::counts_file(std::size_t point) const {
  return folder_ / "points" / counts_name(digest_at(point), *candidate_at(point).design);
}

fs::path Sweep::synthesis_file(const pipeline::Design& design) const {
  return folder_ / "points" / synthesis_name(flow_->digest(), design);
}

std::vector<std::vector<std::size_t>> Sweep::groups_to_time(const Shard& shard, std::size_t threads) const {
  std::vector<std::size_t> missing;
  for (std::size_t point = shard.first(size()); point < shard.last(size()); ++point) {
    if (candidate_at(point).design && !is_done(counts_file(point))) missing.push_back(point);
  }
  const std::size_t limit = std::min(largest_group, (missing.size() + threads - 1) / threads);
  std::vector<std::vector<std::size_t>> groups;
  std::map<std::pair<std::string, isa::Architecture>, std::size_t> open;  // by what is executed
  for (const std::size_t point : missing) {
    const std::pair key{digest_at(point).hex(), candidate_at(point).design->architecture};
    const auto [entry, is_new] = open.try_emplace(key, groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(point);
    if (groups[entry->second].size() == limit) open.erase(entry);
  }
  return groups;
}

std::size_t Sweep::work(const Shard& shard, std::size_t threads, const Progress& progress) const {
  const auto groups = groups_to_time(shard, threads);
  std::size_t missing = 0;
  for (const auto& group : groups) missing += group.size();
  Steps steps{"Timed", missing, progress};
  in_parallel(groups.size(), threads, [&](std::size_t index) {
    if (is_interrupted()) return;
    const std::vector<std::size_t>& group = groups[index];
    std::vector<pipeline::Design> designs(group.size());
    std::ranges::transform(group, designs.begin(), [&](std::size_t point) { return *candidate_at(point).design; });
    const auto results = time_together(workload_at(group.front()), designs);
    for (std::size_t i = 0; i < results.size(); ++i) store(counts_file(group[i]), designs[i], results[i]);
    steps.add(results.size());
  });
  if (flow_ != nullptr) synthesize_designs(shard, threads, progress);
  return missing;
}

void Sweep::synthesize_designs(const Shard& shard, std::size_t threads, const Progress& progress) const {
  std::vector<pipeline::Design> missing;
  std::set<fs::path> seen;
  for (std::size_t i = shard.first(candidates_.all.size()); i < shard.last(candidates_.all.size()); ++i) {
    const auto& design = candidates_.all[i].design;
    if (design && seen.insert(synthesis_file(*design)).second && !is_done(synthesis_file(*design))) {
      missing.push_back(*design);
    }
  }
  Steps steps{"Synthesized", missing.size(), progress};
  const auto synthesize_one = [&](const pipeline::Design& design, std::size_t own_threads) {
    if (is_interrupted()) return;
    Json result;
    try {
      result = synthesize(design, *flow_, own_threads).json();
    } catch (const InputError& error) {
      result = {{"error", error.what()}};
    }
    store(synthesis_file(design), design, result);
    steps.add(1);
  };
  if (missing.empty()) return;
  // Most blocks are shared, so the other threads would only wait for those of the first design.
  synthesize_one(missing.front(), threads);
  in_parallel(missing.size() - 1, threads, [&](std::size_t i) { synthesize_one(missing[i + 1], 1); });
}

std::vector<Point> Sweep::points(const Shard& shard) const {
  std::vector<Point> points;
  for (std::size_t index = shard.first(size()); index < shard.last(size()); ++index) {
    const Candidate& candidate = candidate_at(index);
    Point& point = points.emplace_back(
        Point{&plan_.programs[index / candidates_.all.size()].name, &candidate, {}, {}, candidate.refusal});
    if (!candidate.design) continue;
    const auto load = [&](const fs::path& file) {
      Json result = stored_result(file);
      if (point.is_good()) point.error = result.is_null() ? "it has no result yet" : result["error"].text();
      return result;
    };
    point.counts = with_later_figures(load(counts_file(index)), *candidate.design);
    if (flow_ != nullptr && shard.count == 1) point.synthesis = load(synthesis_file(*candidate.design));
  }
  mark_pareto_fronts(points);
  return points;
}

std::vector<bool> pareto_front(const std::vector<Cost>& costs) {
  std::vector<std::size_t> by_area(costs.size());
  std::iota(by_area.begin(), by_area.end(), 0);
  std::ranges::sort(by_area, {}, [&](std::size_t i) { return costs[i]; });
  std::vector<bool> front(costs.size());
  Cost best{0, INFINITY};
  for (const std::size_t i : by_area) {
    if (costs[i].second < best.second) best = costs[i];
    front[i] = costs[i] == best;
  }
  return front;
}

void mark_pareto_fronts(std::vector<Point>& points) {
  std::map<const std::string*, std::vector<Point*>> by_program;
  for (Point& point : points) {
    if (point.is_good() && !point.synthesis.is_null()) by_program[point.program].push_back(&point);
  }
  for (const auto& [program, own] : by_program) {
    std::vector<Cost> costs(own.size());
    std::ranges::transform(own, costs.begin(), [](const Point* point) {
      return Cost{point->area(), point->time_us()};
    });
    const std::vector<bool> front = pareto_front(costs);
    for (std::size_t i = 0; i < own.size(); ++i) own[i]->on_front = front[i];
  }
}

}  // namespace fpusim::analysis::sweep
