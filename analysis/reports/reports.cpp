#include "analysis/reports/reports.hpp"

#include <fmt/core.h>

#include "analysis/profile/code_report.hpp"
#include "analysis/reports/hot_spots.hpp"
#include "analysis/reports/html.hpp"
#include "analysis/reports/kanata.hpp"
#include "analysis/reports/numerics.hpp"
#include "analysis/reports/summary.hpp"
#include "analysis/reports/timeline.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

constexpr std::uint64_t timeline_length = 32;
constexpr std::uint64_t timeline_candidates = 256;
constexpr std::uint64_t diagram_length = 400;
constexpr std::uint64_t diagram_total = 32 * diagram_length;
constexpr std::uint64_t kanata_length = 1'000'000;  // about 150 MB
constexpr std::uint64_t longest_kept_window = 100'000;
constexpr std::uint64_t page_inexact_reach = 1'000'000;
constexpr std::size_t page_instructions = 500;
constexpr std::size_t page_events = 100;  // instructions for each event of the numerical profile
constexpr std::size_t page_loops = 100;

// As many windows as hold about `total` instructions.
std::unique_ptr<Windows> make_windows(const pipeline::Design& design, const ReportOptions& options,
                                      std::uint64_t usual_length, std::uint64_t total) {
  const std::uint64_t length = options.window_length.value_or(usual_length);
  return std::make_unique<Windows>(design, options.window_start, length, std::max<std::uint64_t>(total / length, 2));
}

}  // namespace

Reports::Reports(ReportOptions options) : options_(std::move(options)) {
  const bool keeps_windows = options_.timeline || !options_.html.empty();
  if ((options_.window_start || options_.window_length) && !keeps_windows && options_.kanata.empty()) {
    throw InputError("--window-start and --window-length need --timeline, --html or --kanata");
  }
  if (options_.window_length == 0) throw InputError("--window-length must be at least 1");
  if (options_.top == 0) throw InputError("--top must be at least 1");
  if (keeps_windows && options_.window_length > longest_kept_window) {
    throw InputError(fmt::format("--window-length can be at most {} with --timeline or --html",
                                 with_separators(longest_kept_window)));
  }
  if (!options_.html.empty()) html_file_.emplace(options_.html);
  if (!options_.kanata.empty()) kanata_file_.emplace(options_.kanata);
}

Reports::~Reports() = default;

std::vector<host::Observer*> Reports::observers(const pipeline::Design& design, const isa::Symbols& symbols) {
  design_ = design;
  symbols_ = &symbols;
  if (options_.hot_spots || options_.what_if || html_file_) hot_spots_ = std::make_unique<HotSpots>(design.host.kind);
  if (options_.numerics || html_file_)
    numerics_ = std::make_unique<Numerics>(design.architecture, options_.numerics ? UINT64_MAX : page_inexact_reach);
  if (options_.timeline) {
    timeline_ = make_windows(design, options_, timeline_length, timeline_candidates * timeline_length);
  }
  if (html_file_) {
    diagram_ = make_windows(design, options_, diagram_length, diagram_total);
    if (!options_.window_start) firsts_ = std::make_unique<Firsts>(design);
    activity_ = std::make_unique<Activity>(design);
  }
  if (kanata_file_) {
    kanata_ = std::make_unique<KanataLog>(*kanata_file_, design, symbols, options_.window_start.value_or(0),
                                          options_.window_length.value_or(kanata_length));
  }
  std::vector<host::Observer*> all{&totals_,      hot_spots_.get(), timeline_.get(), diagram_.get(),
                                   firsts_.get(), activity_.get(),  kanata_.get()};
  std::erase(all, nullptr);
  return all;
}

isa::Notes Reports::notes() const {
  return numerics_ ? Numerics::notes() : isa::Notes{};
}

void Reports::watch(const isa::Batch& batch) {
  if (numerics_) numerics_->observe(batch);
}

const CodeReport& Reports::code() const {
  if (!code_) code_ = std::make_unique<CodeReport>(hot_spots_->profile(), totals_.cycles().total(), design_, *symbols_);
  return *code_;
}

std::string Reports::text() const {
  std::string text = summary_text(totals_, design_);
  if (options_.hot_spots) text += '\n' + hot_spots_->text(*symbols_, options_.top);
  if (options_.hot_spots) text += '\n' + code_text(code().json(options_.top), totals_.cycles().total(), options_.top);
  if (options_.numerics) text += '\n' + numerics_->text(*symbols_, options_.top);
  if (const Window* window = timeline_ ? timeline_->busiest() : nullptr) text += '\n' + timeline_text(design_, *window);
  return text;
}

Json Reports::json() const {
  Json json = summary_json(totals_, design_);
  if (options_.hot_spots) json.merge(hot_spots_->json(*symbols_, options_.top)).merge(code().json(options_.top));
  if (options_.numerics) json.merge(numerics_->json(*symbols_, options_.top));
  return json;
}

std::vector<std::string> Reports::warnings() const {
  const std::uint64_t start = options_.window_start.value_or(0);
  const std::uint64_t instructions = totals_.instructions();
  if (options_.window_start && start >= instructions) {
    return {fmt::format("--window-start {} is past the end of the run, so no instruction is drawn", start)};
  }
  if (kanata_ && !options_.window_length && instructions - start > kanata_length) {
    return {fmt::format("the Kanata log stops after {} instructions; --window-start and --window-length choose others",
                        with_separators(kanata_length))};
  }
  return {};
}

void Reports::write_files(const Json& facts) {
  if (kanata_file_) {
    kanata_->finish();
    kanata_file_->commit();
  }
  if (html_file_) {
    Json result = facts;
    result.merge(summary_json(totals_, design_))
        .merge(hot_spots_->json(*symbols_, std::max(options_.top, page_instructions), true))
        .merge(numerics_->json(*symbols_, std::max(options_.top, page_events)));
    result.merge(code().json(std::max(options_.top, page_loops))).set("source", code().annotation_json());
    html_file_->write(html_page(std::move(result), design_, *symbols_, *activity_, *diagram_, firsts_.get()));
    html_file_->commit();
  }
}

}  // namespace fpusim::analysis
