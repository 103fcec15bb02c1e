// What a run found. The results of shards merge into those of the whole run.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "support/shards.hpp"
#include "testbench/coverage/coverage.hpp"
#include "testbench/verify/description.hpp"

namespace fpusim::testbench::verify {

// Bits in hexadecimal, and flags by name.
struct Outcome {
  std::string bits;
  std::vector<std::string> flags;
};

struct Example {
  std::string steps;                    // as --replay takes them
  std::vector<std::string> transcript;  // the steps in words, with what went wrong
  std::string replay;                   // a shell command
  std::string waveform;
  // The rest describe the wrong result, and are empty for a fault of control.
  std::vector<std::string> operands;
  std::string rounding;
  Outcome expected;
  Outcome got;
};

struct Finding {
  std::string kind;
  std::string advice;
  std::string operation;  // empty for a fault of control, which is one finding whatever operations it strikes
  std::uint64_t count = 0;
  std::set<std::string> operations{};
  std::set<std::string> modes{};
  std::uint64_t batch = 0;  // the first batch with this fault, which gave the example
  Example example{};

  // Returns whether the example is now that of `other`.
  bool add(const Finding& other);
  std::string title() const { return operation.empty() ? kind : operation + ": " + kind; }
};

struct OperationResults {
  std::string name;
  std::vector<std::string> modes;
  std::uint64_t checked = 0;
  std::uint64_t skipped = 0;  // flushed, or given up after a breach of the protocol
  std::uint64_t mismatches = 0;
  // In cycles; negative where no result came to measure it by.
  int latency = -1;  // on everyday operands
  int min_latency = -1;
  int max_latency = -1;
  double interval = -1;       // between results, with everyday operands offered back to back
  double max_ulp_error = -1;  // measured where a tolerance is declared
  std::string max_ulp_error_at{};
  std::string bins{};  // as Coverage::saved
  CoverageReport coverage{};

  void add(const OperationResults& other);  // all but the coverage
  void note_latency(int cycles);
  void note_error(double ulps, const std::string& step);
};

inline constexpr std::size_t longest_printed_line = 300;

// The first few different lines that the RTL printed, whichever way the batches were shared out.
struct Printed {
  struct Line {
    std::string text;
    std::uint64_t batch = 0;
  };
  static constexpr std::size_t most_lines = 20;

  std::vector<Line> lines;

  void add(std::string_view text, std::uint64_t batch);  // batches must come in order
  void add(const Printed& other);
};

struct Results {
  std::string top;
  std::uint64_t seed = 0;
  std::uint64_t count = 0;
  bool exhaustive = false;
  std::uint64_t shard_count = 1;
  std::set<std::uint64_t> shards{};  // the numbers of the shards that these results cover, from 1
  bool interrupted = false;
  std::uint64_t cycles = 0;
  std::uint64_t breaches = 0;
  std::vector<OperationResults> operations{};
  std::vector<Finding> findings{};  // the most frequent first
  Printed printed{};

  std::uint64_t checked() const { return total(&OperationResults::checked); }
  std::uint64_t skipped() const { return total(&OperationResults::skipped); }
  std::uint64_t mismatches() const { return total(&OperationResults::mismatches) + breaches; }
  bool passed() const { return mismatches() == 0 && checked() > 0; }

  void sort_findings();

 private:
  std::uint64_t total(std::uint64_t OperationResults::*member) const;
};

struct Replay {
  Results results;
  std::vector<std::string> transcript;  // of every step
};

// The results of every shard of one run, from the JSON files that they wrote. Throws InputError if one is missing, is
// there twice, or is of another run.
Results merge_shards(const Description& description, const std::vector<std::string>& files,
                     const OnLostShard& on_lost = {});

std::string to_text(const Results& results);
std::string to_text(const Replay& replay);
std::string to_junit(const Results& results);
std::string to_json(const Results& results);
Results results_from(const Json& json);  // throws InputError

}  // namespace fpusim::testbench::verify
