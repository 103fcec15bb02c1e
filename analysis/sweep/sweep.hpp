// Programs × designs. Each result is a file named by a digest of all that it follows from, and appears whole or not at
// all. So a sweep resumes, grows, or is shared among machines simply by working out the files that are missing.
#pragma once

#include "analysis/sweep/plan.hpp"
#include "analysis/synthesis/flow.hpp"
#include "support/json.hpp"
#include "support/shards.hpp"

namespace fpusim::analysis::sweep {

struct Point {
  const std::string* program;  // its name
  const Candidate* candidate;
  Json counts;     // cycles, stalls and the rest, as in the JSON of `run`
  Json synthesis;  // null unless the sweep synthesizes
  std::string error;
  bool on_front = false;  // no other design is as small and as quick on this program, and better in one

  bool is_good() const { return error.empty(); }
  std::string_view status() const { return is_good() ? "ok" : (candidate->design ? "failed" : "refused"); }
  std::uint64_t cycles() const { return counts["cycles"].count(); }
  double area() const { return synthesis["area_um2"].number(); }
  double period() const { return synthesis["period_ns"].number(); }
  double time_us() const { return static_cast<double>(cycles()) * period() / 1e3; }
};

class Sweep {
 public:
  // Called as each step ends, with the kind of work, the steps done, and the steps in all.
  using Progress = std::function<void(std::string_view, std::size_t, std::size_t)>;

  // `flow` is null unless the plan synthesizes. Every function here throws InputError.
  Sweep(Plan plan, std::filesystem::path folder, const Flow* flow);

  const Plan& plan() const { return plan_; }
  const std::vector<std::string>& warnings() const { return candidates_.warnings; }
  std::size_t size() const { return plan_.programs.size() * candidates_.all.size(); }

  // Works out the shard's missing and failed points, until a signal interrupts it. Returns how many there were.
  std::size_t work(const Shard& shard, std::size_t threads, const Progress& progress) const;

  // The shard's points as the folder has them, by program and then by design.
  std::vector<Point> points(const Shard& shard = {}) const;

 private:
  const Candidate& candidate_at(std::size_t point) const { return candidates_.all[point % candidates_.all.size()]; }
  Workload workload_at(std::size_t point) const;
  Digest digest_at(std::size_t point) const;
  std::filesystem::path counts_file(std::size_t point) const;
  void warn_of_unbuilt_programs();
  void warn_of_released_points();
  std::filesystem::path synthesis_file(const pipeline::Design& design) const;
  std::vector<std::vector<std::size_t>> groups_to_time(const Shard& shard, std::size_t threads) const;
  void synthesize_designs(const Shard& shard, std::size_t threads, const Progress& progress) const;

  Plan plan_;
  std::filesystem::path folder_;
  const Flow* flow_;
  Candidates candidates_;
  std::vector<Digest> programs_;  // a digest of each program's files
};

using Cost = std::pair<double, double>;  // area, then time
// For each, whether no other is as small and as quick, and better in one.
std::vector<bool> pareto_front(const std::vector<Cost>& costs);

// Sets on_front, program by program.
void mark_pareto_fronts(std::vector<Point>& points);

}  // namespace fpusim::analysis::sweep
