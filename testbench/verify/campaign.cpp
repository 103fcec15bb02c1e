#include "testbench/verify/campaign.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <future>
#include <map>
#include <mutex>

#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"
#include "testbench/verify/diagnose.hpp"
#include "testbench/verify/example.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

using Action = Step::Action;
namespace fs = std::filesystem;

// A unit that is full of breaches forfeits the rest of the batch, and sooner if each costs a whole timeout.
constexpr int most_breaches_in_a_batch = 32;
constexpr int weight_of_a_timeout = 4;
constexpr std::uint64_t diagnosis_cycles_per_step = 100;
constexpr std::uint64_t least_diagnosis_cycles = 100'000;
constexpr std::uint64_t shrinking_cycles = 3'000'000;

class Campaign {
 public:
  Campaign(Bench& bench, const std::vector<int>& operations)
      : bench_(bench), diagnoser_(bench), tallies_(bench.operation_count()) {
    for (const int operation : operations) {
      const Judge& judge = bench.judge(operation);
      std::vector<std::string> modes;
      for (const Rounding mode : judge.wiring().modes) modes.emplace_back(name_of(mode));
      tallies_[operation].emplace(
          Tally{{judge.capability().name, modes}, {judge.capability().operation, judge.wiring().modes}});
    }
  }

  void measure_timing(int operation) {
    constexpr int samples = 33;
    OperationResults& results = tallies_[operation]->results;
    const Script steps = bench_.ordinary_steps(operation, samples);
    bench_.play(steps, run_);
    if (run_.responses.size() == samples) {
      results.interval =
          static_cast<double>(run_.responses.back().cycle - run_.responses.front().cycle) / (samples - 1);
    }
    Script apart;
    for (const Step& step : steps) apart.insert(apart.end(), {step, {.action = Action::wait}});
    bench_.play(apart, run_);
    std::ranges::sort(run_.responses, {}, &Response::latency);
    for (const Response& response : run_.responses) results.note_latency(static_cast<int>(response.latency));
    if (!run_.responses.empty()) results.latency = static_cast<int>(run_.responses[run_.responses.size() / 2].latency);
  }

  void play(std::span<const Step> script, std::uint64_t batch) {
    batch_ = batch;
    diagnoser_.allow(std::max(least_diagnosis_cycles, diagnosis_cycles_per_step * script.size()));
    for (std::optional<Tally>& tally : tallies_) {
      if (tally && !tally->covered) tally->covered = tally->coverage.is_complete();
    }
    for (const Step& step : script) {
      if (step.action == Action::issue && !step.repeat) ++tallies_[step.operation]->issued;
    }
    breaches_left_ = most_breaches_in_a_batch;
    while (!script.empty()) {
      const auto next = std::ranges::find(script.subspan(1), Action::power_on, &Step::action);
      play_from_power_on({script.begin(), next});
      script = {next, script.end()};
    }
  }

  void add(const Campaign& other) {
    cycles_ += other.cycles_;
    breaches_ += other.breaches_;
    printed_.add(other.printed_);
    for (std::size_t i = 0; i < tallies_.size(); ++i) {
      std::optional<Tally>& sum = tallies_[i];
      const std::optional<Tally>& part = other.tallies_[i];
      if (!sum || !part) continue;
      sum->results.add(part->results);
      sum->coverage.merge(part->coverage.saved());
      sum->issued += part->issued;
    }
    for (const auto& [title, group] : other.groups_) {
      const auto [same, is_new] = groups_.try_emplace(title, group);
      if (!is_new && same->second.finding.add(group.finding)) same->second.diagnosis = group.diagnosis;
    }
  }

  // Gives each finding its example.
  Results finish(bool shrinks, const fs::path& folder, const std::string& prefix) {
    Results results{
        .top = bench_.description().sources.top, .cycles = cycles_, .breaches = breaches_, .printed = printed_};
    for (std::optional<Tally>& tally : tallies_) {
      if (!tally) continue;
      tally->results.skipped = tally->issued - tally->results.checked;
      tally->results.bins = tally->coverage.saved();
      tally->results.coverage = tally->coverage.report();
      results.operations.push_back(tally->results);
    }
    for (const auto& [title, group] : groups_) results.findings.push_back(group.finding);
    results.sort_findings();
    int number = 0;
    for (Finding& finding : results.findings) {
      const Diagnosis& diagnosis = groups_.at(finding.title()).diagnosis;
      const fs::path stem = folder.empty() ? folder : folder / fmt::format("{}{}", prefix, ++number);
      if (diagnosis.script.empty()) continue;
      diagnoser_.allow(shrinking_cycles);
      const Script script = shrinks ? diagnoser_.shrink(diagnosis) : diagnosis.script;
      try {
        finding.example = publish(bench_, script, stem);
      } catch (const Interrupted&) {
        finding.example = publish(bench_, script, {});  // a waveform needs a build, but the finding must not be lost
      }
    }
    return results;
  }

 private:
  struct Tally {
    OperationResults results;
    Coverage coverage;
    std::uint64_t issued = 0;
    bool covered = false;
  };

  struct Group {
    Finding finding;
    Diagnosis diagnosis;
  };

  // After a breach, the unit starts afresh with the next burst.
  void play_from_power_on(std::span<const Step> script) {
    while (!script.empty() && breaches_left_ > 0) {
      bench_.play(script, run_);
      cycles_ += run_.cycles;
      printed_.add(run_.printed, batch_);
      for (const Response& response : run_.responses) check(script, response);
      for (const Breach& lapse : run_.lapses) record_lapse(script, lapse);
      if (!run_.breach) return;
      ++breaches_;
      const bool timed_out = run_.breach->kind == Breach::Kind::hang || run_.breach->kind == Breach::Kind::lost;
      breaches_left_ -= timed_out ? weight_of_a_timeout : 1;
      record(diagnoser_.diagnose(script, *run_.breach), nullptr);
      const auto rest = script.subspan(run_.breach->last_step);
      const auto wait = std::ranges::find(rest, Action::wait, &Step::action);
      script = rest.subspan(std::min<std::size_t>(wait - rest.begin() + 1, rest.size()));
    }
  }

  // A lapse names itself, so only the first needs any experiment. That one is not charged to the batch, whose other
  // findings must not depend on which batches came before it.
  void record_lapse(std::span<const Step> script, const Breach& lapse) {
    ++breaches_;
    const Kind kind = kind_of(lapse.kind);
    record(groups_.contains(kind.title) ? Diagnosis{kind, {}} : Diagnoser(bench_).diagnose(script, lapse), nullptr);
  }

  void check(std::span<const Step> script, const Response& response) {
    const Step& step = script[response.step];
    if (step.repeat) return;
    const Judge& judge = bench_.judge(step.operation);
    Tally& tally = *tallies_[step.operation];
    ++tally.results.checked;
    if (!tally.covered) tally.coverage.sample(judge.operands_of(step), step.rounding);
    if (response.unhindered) tally.results.note_latency(static_cast<int>(response.latency));
    if (judge.capability().departures.ulps) measure_error(judge, step, response, tally.results);
    if (judge.accepts(step, response)) return;
    ++tally.results.mismatches;
    record(diagnoser_.diagnose(script, response), &step);
  }

  void measure_error(const Judge& judge, const Step& step, const Response& response, OperationResults& results) const {
    const AnyBits value = judge.value_of(response);
    const double error = std::abs(judge.ulps(step, value));
    if (std::isnan(error) || error < results.max_ulp_error) return;
    // A result that overflows or is flushed as it should be is far from the exact one, yet has no error.
    if (error >= 1 && value == judge.expected(step).value) return;
    results.note_error(error, to_text(Step{.operands = step.operands,
                                           .operation = step.operation,
                                           .rounding = step.rounding,
                                           .unboxed = step.unboxed},
                                      bench_.description()));
  }

  void record(Diagnosis diagnosis, const Step* step) {
    const std::string name = step != nullptr ? bench_.judge(step->operation).capability().name : "";
    Finding fresh{diagnosis.kind.title, diagnosis.kind.advice, diagnosis.alone ? name : ""};
    fresh.batch = batch_;
    const std::string title = fresh.title();
    Finding& finding = groups_.try_emplace(title, Group{std::move(fresh), std::move(diagnosis)}).first->second.finding;
    ++finding.count;
    if (step == nullptr) return;
    finding.operations.insert(name);
    finding.modes.emplace(name_of(step->rounding));
  }

  Bench& bench_;
  Diagnoser diagnoser_;
  Run run_;
  std::vector<std::optional<Tally>> tallies_;  // by position in the description
  std::map<std::string, Group> groups_;        // by title
  std::uint64_t batch_ = 0;
  std::uint64_t cycles_ = 0;
  std::uint64_t breaches_ = 0;
  int breaches_left_ = 0;
  Printed printed_;
};

}  // namespace

Results run_campaign(Bench& bench, const CampaignOptions& options) {
  Traffic traffic(bench, options.plan);
  const Plan& plan = traffic.plan();
  if (traffic.batch_count() < options.shard_count) {
    throw InputError(fmt::format("{} can be cut into at most {}", counted(plan.count, "operation"),
                                 counted(traffic.batch_count(), "shard")));
  }
  Campaign campaign(bench, plan.operations);
  for (const int operation : plan.operations) campaign.measure_timing(operation);

  const std::uint64_t batches = (traffic.batch_count() - options.shard) / options.shard_count + 1;
  std::atomic<std::uint64_t> started = 0;
  std::atomic<bool> going = true;
  std::mutex lock;
  const auto work = [&](Bench& own, Traffic& writer) {
    Campaign part(own, plan.operations);
    Script script;
    for (std::uint64_t turn = 0; going && (turn = started++) < batches;) {
      if (const std::lock_guard guard(lock); options.on_progress && !options.on_progress(turn, batches)) going = false;
      if (!going) break;
      const std::uint64_t batch = options.shard - 1 + turn * options.shard_count;
      writer.write_batch(batch, script);
      part.play(script, batch);
    }
    const std::lock_guard guard(lock);
    campaign.add(part);
  };
  // A thread that fails must not wait for the others to play the whole run.
  const auto or_stop_all = [&](const auto& task) {
    try {
      task();
    } catch (...) {
      going = false;
      throw;
    }
  };
  const auto help = [&] {
    try {
      const std::unique_ptr<Dut> dut = options.make_dut();
      Bench own(bench.description(), *dut);
      Traffic writer(own, plan);
      work(own, writer);
    } catch (const Interrupted&) {
      // This thread was still loading its model. The other threads have the report.
    }
  };
  std::vector<std::future<void>> helpers;
  or_stop_all([&] {
    for (std::uint64_t i = 1; i < std::min(options.threads, batches); ++i) {
      helpers.push_back(std::async(std::launch::async, [&] { or_stop_all(help); }));
    }
    work(bench, traffic);
  });
  for (std::future<void>& helper : helpers) helper.get();

  const std::string prefix = options.shard_count > 1 ? fmt::format("shard{}-", options.shard) : "";
  Results results = campaign.finish(true, options.findings_folder, prefix);
  results.seed = plan.seed;
  results.count = plan.count;
  results.exhaustive = plan.exhaustive;
  results.shard_count = options.shard_count;
  results.shards = {options.shard};
  results.interrupted = !going;
  return results;
}

Replay replay(Bench& bench, const Script& script, const fs::path& waveform) {
  std::set<int> operations;
  for (const Step& step : script) {
    if (step.action == Action::issue) operations.insert(step.operation);
  }
  Campaign campaign(bench, {operations.begin(), operations.end()});
  campaign.play(script, 0);
  Run run;
  bench.play(script, run);
  Replay played{campaign.finish(false, {}, ""), transcript(bench, script, run, true)};
  if (!waveform.empty() && !trace(bench, script, run, waveform)) {
    played.transcript.emplace_back("(the waveform shows another outcome: tracing changes the state that a seed gives)");
  }
  played.results.count = played.results.checked() + played.results.skipped();
  return played;
}

}  // namespace fpusim::testbench::verify
