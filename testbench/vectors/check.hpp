// Checks vector files, TestFloat's or FPgen's, against an engine.
//
//   Checker checker({.operation = operation_named("f32_add")}, *make_vector_engine("golden"));
//   checker.check("vectors.txt");
//   const CheckReport report = checker.finish();
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/line_reader.hpp"
#include "testbench/coverage/coverage.hpp"
#include "testbench/vectors/engine.hpp"

namespace fpusim::testbench {

struct VectorMismatch {
  std::string file;
  Setting setting;
  Vector vector;
  Answer actual;
};

// Whole lines, with every value decoded.
std::string describe(const VectorMismatch& mismatch, std::string_view engine);

struct CheckOptions {
  // TestFloat's lines need one. Of an FPgen file, it selects the lines.
  std::optional<ieee754::Operation> operation{};
  ieee754::Environment env{};
  bool exact = false;
  ieee754::Flags traps = ieee754::flag::none;
  bool any_nan = false;  // any quiet NaN stands for another, and any integer for an invalid conversion's
  bool coverage = false;
  std::uint64_t max_shown = 20;
  std::function<void(const VectorMismatch&)> show{};  // receives the first mismatches as they are found
};

struct CheckReport {
  std::uint64_t checked = 0;  // with the mismatches
  std::uint64_t mismatches = 0;
  std::map<std::string, std::uint64_t> skipped;  // by reason
  std::vector<std::string> cures;                // options under which every mismatch would have been none
  std::vector<CoverageReport> coverage;
  bool read_fpgen = false;

  std::uint64_t skipped_count() const;
};

// Whole lines: the counts, the reasons, and any cure.
std::string describe(const CheckReport& report);

class Checker {
 public:
  Checker(CheckOptions options, VectorEngine& engine);

  // "-" is standard input. Throws InputError for a malformed line, a file with no vectors, or a setting that the
  // engine refuses, but for a line of FPgen's, which is skipped.
  void check(const std::filesystem::path& path);

  // Throws InputError if every line was skipped.
  CheckReport finish() const;

 private:
  struct Cure {
    std::string option;
    Setting setting;
  };

  void check_testfloat(LineReader& reader);
  void check_fpgen(LineReader& reader);
  void check_fpgen_line(const std::string& file, const Setting& setting, const Vector& vector);
  bool agrees(const Setting& setting, const Vector& vector, const Answer& actual) const;
  void record(const std::string& file, const Setting& setting, const Vector& vector, const Answer& actual);
  Coverage& coverage_for(const Setting& setting, const std::vector<ieee754::Rounding>& modes);

  CheckOptions options_;
  VectorEngine& engine_;
  CheckReport report_;
  std::vector<Cure> cures_;
  std::map<std::string, Coverage> coverage_;
};

}  // namespace fpusim::testbench
