// The reports of one run. All but the summary slow a run down, so they observe its events only if they were asked for.
#pragma once

#include <fpusim/options.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/reports/totals.hpp"
#include "isa/symbols.hpp"
#include "support/json.hpp"
#include "support/output_file.hpp"

namespace fpusim::analysis {

class Activity;
class CodeReport;
class Firsts;
class HotSpots;
class KanataLog;
class Numerics;
class Windows;

class Reports {
 public:
  // Opens the files, so that a bad path is refused before any work.
  explicit Reports(ReportOptions options);
  ~Reports();

  // The observers to give to the engine. Call it once; `symbols` must outlive this object.
  std::vector<host::Observer*> observers(const pipeline::Design& design, const isa::Symbols& symbols);

  // The numerical profile needs no timing, and so watches the batches themselves. A walk must have these notes.
  isa::Notes notes() const;
  void watch(const isa::Batch& batch);

  const Totals& totals() const { return totals_; }
  // Once the run is over, and if the hot spots, a page or what-ifs were asked for.
  const CodeReport& code() const;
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
  mutable std::unique_ptr<CodeReport> code_;
  std::unique_ptr<Numerics> numerics_;
  std::unique_ptr<Windows> timeline_;
  std::unique_ptr<Windows> diagram_;
  std::unique_ptr<Firsts> firsts_;
  std::unique_ptr<Activity> activity_;
  std::unique_ptr<KanataLog> kanata_;
};

}  // namespace fpusim::analysis
