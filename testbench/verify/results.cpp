#include "testbench/verify/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/error.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

bool of_one_run(const Results& a, const Results& b) {
  const auto same_operation = [](const OperationResults& x, const OperationResults& y) {
    return x.name == y.name && x.modes == y.modes;
  };
  return a.top == b.top && a.seed == b.seed && a.count == b.count && a.exhaustive == b.exhaustive &&
         a.shard_count == b.shard_count && std::ranges::equal(a.operations, b.operations, same_operation);
}

Coverage coverage_for(const Description& description, const OperationResults& operation) {
  const auto capability = std::ranges::find(description.capabilities, operation.name, &Capability::name);
  if (capability == description.capabilities.end()) {
    throw InputError(fmt::format("{} has no operation '{}'", description.file, printable(operation.name)));
  }
  std::vector<Rounding> modes;
  for (const std::string& name : operation.modes) modes.push_back(rounding_named(name));
  return {capability->operation, modes};
}

void add_shard(Results& sum, const Results& part) {
  if (part.shards.empty()) throw InputError("these are the results of a replay, not of a shard");
  if (part.interrupted) throw InputError("this shard was interrupted; run it again");
  if (!of_one_run(sum, part)) {
    throw InputError("its unit, operations, seed, count or number of shards are not the first file's");
  }
  for (const std::uint64_t shard : part.shards) {
    if (shard < 1 || shard > sum.shard_count) {
      throw InputError(fmt::format("there is no shard {}/{}", shard, sum.shard_count));
    }
    if (!sum.shards.insert(shard).second) throw InputError(fmt::format("shard {} is given twice", shard));
  }
  sum.cycles += part.cycles;
  sum.breaches += part.breaches;
  sum.printed.add(part.printed);
  for (std::size_t i = 0; i < sum.operations.size(); ++i) sum.operations[i].add(part.operations[i]);
  for (const Finding& finding : part.findings) {
    const auto same = std::ranges::find(sum.findings, finding.title(), &Finding::title);
    if (same == sum.findings.end()) {
      sum.findings.push_back(finding);
    } else {
      same->add(finding);
    }
  }
}

}  // namespace

bool Finding::add(const Finding& other) {
  count += other.count;
  operations.insert(other.operations.begin(), other.operations.end());
  modes.insert(other.modes.begin(), other.modes.end());
  if (other.batch > batch) return false;
  batch = other.batch;
  advice = other.advice;
  example = other.example;
  return true;
}

void Printed::add(std::string_view text, std::uint64_t batch) {
  for (const std::string_view piece : split(text, "\n")) {
    if (lines.size() == most_lines) return;
    std::string line = printable(piece, longest_printed_line);
    if (std::ranges::count(lines, line, &Line::text) == 0) lines.push_back({std::move(line), batch});
  }
}

void Printed::add(const Printed& other) {
  std::vector<Line> all = std::exchange(lines, {});
  all.insert(all.end(), other.lines.begin(), other.lines.end());
  std::ranges::stable_sort(all, {}, &Line::batch);
  for (const Line& line : all) {
    if (lines.size() < most_lines && std::ranges::count(lines, line.text, &Line::text) == 0) lines.push_back(line);
  }
}

void OperationResults::add(const OperationResults& other) {
  checked += other.checked;
  skipped += other.skipped;
  mismatches += other.mismatches;
  if (other.min_latency >= 0) note_latency(other.min_latency);
  if (other.max_latency >= 0) note_latency(other.max_latency);
  note_error(other.max_ulp_error, other.max_ulp_error_at);
}

void OperationResults::note_latency(int cycles) {
  min_latency = min_latency < 0 ? cycles : std::min(min_latency, cycles);
  max_latency = std::max(max_latency, cycles);
}

// A tie goes by the text, so that the order of the batches does not matter.
void OperationResults::note_error(double ulps, const std::string& step) {
  if (ulps < max_ulp_error || (ulps == max_ulp_error && step >= max_ulp_error_at)) return;
  max_ulp_error = ulps;
  max_ulp_error_at = step;
}

std::uint64_t Results::total(std::uint64_t OperationResults::*member) const {
  std::uint64_t sum = 0;
  for (const OperationResults& operation : operations) sum += operation.*member;
  return sum;
}

void Results::sort_findings() {
  std::ranges::sort(findings, [](const Finding& a, const Finding& b) {
    return a.count != b.count ? a.count > b.count : a.title() < b.title();
  });
}

Results merge_shards(const Description& description, const std::vector<std::string>& files,
                     const OnLostShard& on_lost) {
  std::optional<Results> sum;
  std::vector<Coverage> coverage;
  const auto add = [&](std::uint64_t /*position*/, const Json& json) {
    const Results part = results_from(json);
    if (part.top != description.sources.top) {
      throw InputError(fmt::format("these results are not of {}", description.sources.top));
    }
    if (!sum) {
      sum = {part.top, part.seed, part.count, part.exhaustive, part.shard_count};
      for (const OperationResults& first : part.operations) {
        sum->operations.push_back(
            {.name = first.name, .modes = first.modes, .latency = first.latency, .interval = first.interval});
        coverage.push_back(coverage_for(description, first));
      }
    }
    add_shard(*sum, part);
    for (std::size_t i = 0; i < coverage.size(); ++i) coverage[i].merge(part.operations[i].bins);
  };
  merge_shard_files(files, add, on_lost);
  if (!sum) throw InputError("there are no results to merge");
  for (std::uint64_t shard = 1; shard <= sum->shard_count; ++shard) {
    if (!sum->shards.contains(shard)) throw InputError(fmt::format("shard {}/{} is missing", shard, sum->shard_count));
  }
  sum->shard_count = 1;
  sum->shards = {1};
  for (std::size_t i = 0; i < coverage.size(); ++i) {
    sum->operations[i].bins = coverage[i].saved();
    sum->operations[i].coverage = coverage[i].report();
  }
  sum->sort_findings();
  return *sum;
}

}  // namespace fpusim::testbench::verify
