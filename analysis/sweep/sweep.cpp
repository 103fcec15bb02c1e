#include "analysis/sweep/sweep.hpp"

#include <fmt/format.h>

#include <cmath>
#include <fstream>
#include <map>
#include <mutex>
#include <set>

#include "analysis/sweep/stored.hpp"
#include "analysis/sweep/timing.hpp"
#include "analysis/synthesis/synthesis.hpp"
#include "pipeline/design/presets.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/output_file.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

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

Digest digest_of(const Plan& plan, const std::string& program) {
  Digest digest;
  add_contents(digest, program);
  const isa::ProgramOptions& options = plan.program;
  for (const fs::path& source : options.sources) add_contents(digest.add(source.filename().string()), source);
  const traces::RegionOptions& region = plan.region;
  digest.add(fmt::format("{} {} {} {} {} {}", options.iterations, options.seed, region.skip, region.max_instructions,
                         options.arguments.size(), options.compiler_flags.size()));
  digest.add(fs::path{program}.filename().string()).add(region.function).add(options.compiler);
  for (const std::string& word : options.arguments) digest.add(word);
  for (const std::string& word : options.compiler_flags) digest.add(word);
  for (const fs::path& folder : options.allowed_folders) digest.add(folder.string());
  for (const std::string& variable : options.environment) digest.add("--env").add(variable);
  if (!options.sysroot.empty()) digest.add("--sysroot").add(options.sysroot.string());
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
  plan_.program.xlen_is_chosen = candidates_.sets_xlen;
  for (const std::string& program : plan_.programs) programs_.push_back(digest_of(plan_, program));
  make_folder(folder_ / "points");
  note_own_folder(folder_ / "points");
  warn_of_released_points();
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
    count += fs::exists(folder_ / "points" / counts_name(programs_[point / released.all.size()], *design), error);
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
  return folder_ / "points" / counts_name(programs_[point / candidates_.all.size()], *candidate_at(point).design);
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
  std::map<std::pair<std::size_t, isa::Architecture>, std::size_t> open;
  for (const std::size_t point : missing) {
    const std::pair key{point / candidates_.all.size(), candidate_at(point).design->architecture};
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
    if (stopped()) return;
    const std::vector<std::size_t>& group = groups[index];
    std::vector<pipeline::Design> designs(group.size());
    std::ranges::transform(group, designs.begin(), [&](std::size_t point) { return *candidate_at(point).design; });
    const auto results = time_together(plan_, plan_.programs[group.front() / candidates_.all.size()], designs);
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
    if (stopped()) return;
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
        Point{&plan_.programs[index / candidates_.all.size()], &candidate, {}, {}, candidate.refusal});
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

void mark_pareto_fronts(std::vector<Point>& points) {
  using Cost = std::pair<double, double>;  // area, then time
  std::map<const std::string*, std::multimap<Cost, Point*>> by_program;
  for (Point& point : points) {
    if (point.is_good() && !point.synthesis.is_null()) {
      by_program[point.program].emplace(Cost{point.area(), point.time_us()}, &point);
    }
  }
  for (const auto& [program, by_area] : by_program) {
    Cost best{0, INFINITY};
    for (const auto& [cost, point] : by_area) {
      if (cost.second < best.second) best = cost;
      point->on_front = cost == best;
    }
  }
}

}  // namespace fpusim::analysis::sweep
