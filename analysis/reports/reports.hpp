// The reports of one run. Only the summary is free, so each of the others observes only if it was asked for.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/reports/totals.hpp"
#include "isa/symbols.hpp"
#include "support/json.hpp"
#include "support/output_file.hpp"

namespace fpusim::analysis {

struct ReportOptions {
  bool hot_spots = false;
  bool numerics = false;
  bool timeline = false;
  std::uint64_t top = 10;  // rows in each list
  std::string html;
  std::string kanata;
  // The instructions that the timeline, the page's diagram and the Kanata log show.
  std::optional<std::uint64_t> window_start;
  std::optional<std::uint64_t> window_length;
};

class Activity;
class HotSpots;
class KanataLog;
class Numerics;
class Windows;

class Reports {
 public:
  // Opens the files, so that a bad path is refused before any work.
  explicit Reports(ReportOptions options);
  ~Reports();

  // Call it once. The symbols must outlast this.
  std::vector<host::Observer*> observers(const pipeline::Design& design, const isa::Symbols& symbols);

  const Totals& totals() const { return totals_; }
  std::string text() const;
  Json json() const;
  std::vector<std::string> warnings() const;

  // `facts` is an object that says what ran and how it ended.
  void write_files(const Json& facts);

 private:
  ReportOptions options_;
  std::optional<OutputFile> html_file_;
  std::optional<OutputFile> kanata_file_;
  pipeline::Design design_;
  const isa::Symbols* symbols_ = nullptr;

  Totals totals_;
  std::unique_ptr<HotSpots> hot_spots_;
  std::unique_ptr<Numerics> numerics_;
  std::unique_ptr<Windows> timeline_;
  std::unique_ptr<Windows> diagram_;
  std::unique_ptr<Activity> activity_;
  std::unique_ptr<KanataLog> kanata_;
};

}  // namespace fpusim::analysis
