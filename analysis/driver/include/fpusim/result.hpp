// What a run found, as plain data. Names of members and keys of maps are those of `fpusim run --json`.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fpusim {

// The use of one kind of unit, such as "fma".
struct UnitFigures {
  std::uint64_t count = 0;  // how many the design has
  std::uint64_t instructions = 0;
  std::uint64_t busy_cycles = 0;  // in which a unit could take no other instruction, summed over the units
};

// How often an event, such as "dcache_misses", happened.
struct Rate {
  std::string of;    // the counter of which it is a part: "dcache_accesses"
  double share = 0;  // of that count, from 0 to 1
  double per_thousand_instructions = 0;
};

struct RunResult {
  enum class Verdict : std::uint8_t {
    passed,
    failed,   // a mismatch, or the program trapped or exited with a status other than 0
    stopped,  // through RunOptions::stop
    empty,    // there was nothing to time, or nothing to compare or check
  };

  Verdict verdict = Verdict::empty;
  std::string ending;            // in words: "exited with status 0"
  std::optional<int> exit_code;  // if the program exited
  std::uint64_t mismatches = 0;  // between model, RTL, log and golden library

  std::uint64_t cycles = 0;        // the sum of issue_cycles and all the stalls
  std::uint64_t issue_cycles = 0;  // in which an instruction issued; on the out-of-order host, committed
  std::uint64_t instructions = 0;  // that were timed
  std::uint64_t fp_instructions = 0;
  std::uint64_t skipped_instructions = 0;  // that were executed but not timed
  double ipc = 0;
  std::map<std::string, std::uint64_t> stalls;  // cycles by cause; every cause is there
  std::map<std::string, std::uint64_t> mix;     // instructions by kind
  std::map<std::string, UnitFigures> units;

  // If they were captured: the first 64 MiB of the program's standard output, and of its standard error.
  std::string output;
  std::string error_output;

  std::vector<std::string> warnings;
  std::string report;  // the text that `fpusim run` prints
  std::string json;    // what --json writes, which also has hot spots, numerics and the details of a mismatch

  std::string host;                               // "simple", "in_order" or "out_of_order"
  std::map<std::string, std::uint64_t> counters;  // those of the parts that the design has, such as "branches"
  std::map<std::string, Rate> rates;              // of the counters that count a part of another's events
};

}  // namespace fpusim
