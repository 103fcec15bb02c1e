// Functional coverage of one operation: which of its hard cases a run has met.
//
//   Coverage coverage(operation, {Rounding::nearest_even, Rounding::down});
//   coverage.sample(operands, rounding);  // for each vector
//   fmt::print("{}", describe(coverage.report()));
//
// Bins are defined on the operands and the exact result, so they do not depend on what is being tested.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ieee754/operation.hpp"

namespace fpusim::testbench {

struct CoverageReport {
  struct Group {
    std::string name;  // "cancellation"
    std::uint64_t hit = 0;
    std::uint64_t reachable = 0;
  };

  struct Exclusion {
    std::string reason;
    std::uint64_t bins = 0;
  };

  std::string operation;
  std::uint64_t hit = 0;
  std::uint64_t reachable = 0;
  std::vector<Group> groups;
  std::vector<std::string> holes;      // the name of each reachable bin that was not hit
  std::vector<Exclusion> unreachable;  // the bins left out, by reason
  std::vector<std::string> refuted;    // bins that were hit although a reason said that they could not be
};

class Coverage {
 public:
  // The bins where the mode decides the result come once for each of `roundings`.
  Coverage(const ieee754::Operation& operation, const std::vector<ieee754::Rounding>& roundings);
  Coverage(Coverage&&) noexcept;
  Coverage& operator=(Coverage&&) noexcept;
  ~Coverage();

  void sample(const ieee754::Operands& operands, ieee754::Rounding rounding);

  // For shards: the bins hit, as hexadecimal digits, and their union with those of a Coverage built the same way.
  // Text from version 0.1.0 has fewer bins, and the rest are then left out. Text of any other shape, or a mixture of
  // the two, throws InputError.
  std::string saved() const;
  void merge(std::string_view saved);

  // Whether every reachable bin is hit, so that sampling more would change nothing.
  bool is_complete();

  CoverageReport report() const;

 private:
  class Model;

  std::unique_ptr<Model> model_;
};

// Whole lines for a terminal: the total, then the first `max_holes` holes.
std::string describe(const CoverageReport& report, std::size_t max_holes = 10);

// A line for each reason that left out bins which some input may yet reach.
std::string describe_doubts(const CoverageReport& report, std::string_view name);

// A line for each group of bins, and for each reason that left some out.
std::string describe_groups(const CoverageReport& report);

}  // namespace fpusim::testbench
