#include "analysis/reports/hot_spots.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "analysis/reports/summary.hpp"
#include "isa/demangle.hpp"
#include "isa/zcmp.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

// An instruction at a function's entry may wait for any number of callers. Past this many, producers go unnamed.
constexpr std::size_t most_blames = 16;

// For the marks that cost cycles, in the order of mark_names.
constexpr std::array<std::string_view, 3> mark_titles{"Mispredictions", "Instruction cache misses",
                                                      "Data cache misses"};

constexpr auto by_cycles = [](const auto& counts) { return counts.cycles.total(); };
constexpr auto by_stalls = [](const auto& counts) { return counts.cycles.stalled(); };

}  // namespace

void HotSpots::on_events(std::uint64_t number, const host::Events& events) {
  repeats_ = events.repeats;
  for (const host::Earlier& earlier : events.earlier) {
    history_[(number - earlier.distance) % reach] = {earlier.pc, earlier.instruction};
  }
}

void HotSpots::on_issue(const Issued& issued, std::span<const Wait> waits) {
  Counts& counts = sites_[{issued.pc, issued.instruction}];
  counts.executions += isa::is_unfinished(issued.instruction) ? 0 : repeats_;
  counts.cycles[host::Cause::none] += issued.issue.slot == 0 ? repeats_ : 0;
  counts.unit = std::min(counts.unit, issued.issue.unit);
  counts.latency += repeats_ * issued.issue.latency;
  counts.busy_cycles += repeats_ * issued.issue.interval;
  for (unsigned marks = issued.issue.marks, bit = 0; marks != 0; marks >>= 1, ++bit)
    counts.marked[bit] += repeats_ * (marks & 1);
  for (const Wait& wait : waits) {
    counts.cycles[wait.cause] += repeats_ * wait.cycles;
    std::vector<Blame>& blames = counts.blames;
    std::optional<Site> producer;
    if (wait.producer) producer = history_[*wait.producer % reach];
    const auto matches = [&](const Blame& blame) { return blame.cause == wait.cause && blame.producer == producer; };
    auto blame = std::ranges::find_if(blames, matches);
    if (blame == blames.end() && blames.size() >= most_blames) {
      producer.reset();
      blame = std::ranges::find_if(blames, matches);
    }
    if (blame == blames.end()) blame = blames.insert(blame, {wait.cause, producer, 0});
    blame->cycles += repeats_ * wait.cycles;
    for (; blame != blames.begin() && blame->rank() < blame[-1].rank(); --blame) std::swap(*blame, blame[-1]);
  }
  history_[issued.number % reach] = {issued.pc, issued.instruction};
}

Profile HotSpots::profile() const {
  Profile profile;
  for (const auto* row : sites_.ranked([](const Counts& counts) { return counts.executions != 0; })) {
    const Counts& counts = row->counts;
    profile.push_back({row->site, counts.executions, counts.cycles, counts.unit, counts.latency, counts.busy_cycles});
  }
  return profile;
}

std::vector<HotSpots::Function> HotSpots::functions(const isa::Symbols& symbols) const {
  std::map<std::optional<std::uint64_t>, Function> by_start;
  for (const auto* row : sites_.ranked([](const Counts& counts) { return counts.executions; })) {
    const std::optional<isa::Symbol> symbol = symbols.at(row->site.pc);
    Function& function = by_start[symbol ? std::optional(symbol->start) : std::nullopt];
    if (function.name.empty()) function.name = symbol ? isa::demangled(symbol->name) : "(no symbol)";
    if (symbol) function.symbol = symbol->name;
    function.instructions += row->counts.executions;
    function.cycles += row->counts.cycles;
  }
  std::vector<Function> functions{{"(draining)", 0, idle_},
                                  {"(too many addresses)", sites_.overflow().executions, sites_.overflow().cycles}};
  std::erase_if(functions,
                [](const Function& function) { return function.cycles.total() + function.instructions == 0; });
  for (const auto& [start, function] : by_start) functions.push_back(function);
  std::ranges::stable_sort(functions, std::greater{}, by_cycles);
  return functions;
}

std::vector<const SiteTable<HotSpots::Counts>::Row*> HotSpots::most_marked(std::size_t bit, std::size_t rows) const {
  auto most = sites_.ranked([bit](const Counts& counts) { return counts.marked[bit]; });
  most.resize(std::min(most.size(), rows));
  return most;
}

std::string HotSpots::marks_text(const isa::Symbols& symbols, std::size_t rows) const {
  std::string text;
  for (std::size_t bit = 0; bit < mark_titles.size(); ++bit) {
    const auto most = most_marked(bit, rows);
    if (most.empty()) continue;
    Table table("rrrll");
    table.add({"times", "rate", "executed", "place", "instruction"});
    for (const auto* row : most) {
      const Counts& counts = row->counts;
      table.add({with_separators(counts.marked[bit]), percent(counts.marked[bit], counts.executions),
                 with_separators(counts.executions), short_name(row->site.place(symbols)), row->site.text()});
    }
    text += fmt::format("\n{} by instruction\n{}", mark_titles[bit], table.text());
  }
  return text;
}

Json HotSpots::marks_json(const isa::Symbols& symbols, std::size_t rows) const {
  Json json = Json::object();
  for (std::size_t bit = 0; bit < mark_titles.size(); ++bit) {
    Json list = Json::array();
    for (const auto* row : most_marked(bit, rows)) {
      list.push(
          row->site.json(symbols).merge({{"count", row->counts.marked[bit]}, {"executions", row->counts.executions}}));
    }
    json.set(mark_names[bit], list);
  }
  return json;
}

std::string HotSpots::text(const isa::Symbols& symbols, std::size_t rows) const {
  std::vector<Function> hottest = functions(symbols);
  std::uint64_t total = 0;
  for (const Function& function : hottest) total += function.cycles.total();
  hottest.resize(std::min(hottest.size(), rows));

  Table by_function("lrrrrl");
  by_function.add({"function", "cycles", "", "instructions", "stalled", "mostly"});
  for (const auto& [name, instructions, cycles, symbol] : hottest) {
    const std::vector<host::Cause> causes = worst_causes(cycles);
    by_function.add({short_name(name), with_separators(cycles.total()), percent(cycles.total(), total),
                     with_separators(instructions), percent(cycles.stalled(), cycles.total()),
                     std::string(causes.empty() ? "" : name_of(causes[0]))});
  }

  Table by_instruction("rrlll");
  by_instruction.add({"stalls", "", "place", "instruction", "mostly"});
  auto worst = sites_.ranked(by_stalls);
  worst.resize(std::min(worst.size(), rows));
  for (const auto* row : worst) {
    const Blame& blame = row->counts.blames.front();
    std::string reason{name_of(blame.cause)};
    if (blame.producer) {
      const std::string producer = blame.producer->text();
      reason += fmt::format(" on {} at {}", producer.substr(0, producer.find(' ')),
                            short_name(blame.producer->place(symbols)));
    }
    const std::uint64_t stalled = row->counts.cycles.stalled();
    by_instruction.add({with_separators(stalled), percent(stalled, total), short_name(row->site.place(symbols)),
                        row->site.text(), reason});
  }
  return fmt::format("{}\n{}\nStalls by instruction\n{}{}", titled("Cycles by function", host_), by_function.text(),
                     worst.empty() ? "  No instruction waited.\n" : by_instruction.text(), marks_text(symbols, rows));
}

Json HotSpots::json(const isa::Symbols& symbols, std::size_t rows, bool as_text_too) const {
  Json by_function = Json::array();
  for (const auto& [name, instructions, cycles, symbol] : functions(symbols)) {
    Json function{
        {"name", name}, {"cycles", cycles.total()}, {"instructions", instructions}, {"stalls", stalls_json(cycles)}};
    if (!symbol.empty() && symbol != name) function.set("symbol", symbol);
    by_function.push(std::move(function));
  }

  Json by_instruction = Json::array();
  auto hottest = sites_.ranked(by_cycles);
  hottest.resize(std::min(hottest.size(), rows));
  if (as_text_too) {
    const std::set listed(hottest.begin(), hottest.end());
    auto worst = sites_.ranked(by_stalls);
    worst.resize(std::min(worst.size(), rows));
    std::ranges::copy_if(worst, std::back_inserter(hottest), [&](const auto* row) { return !listed.contains(row); });
  }
  for (const auto* row : hottest) {
    Json waits = Json::array();
    for (const Blame& blame : row->counts.blames) {
      waits.push({{"cause", name_of(blame.cause)},
                  {"cycles", blame.cycles},
                  {"producer", blame.producer ? blame.producer->json(symbols) : Json()}});
    }
    const std::optional<isa::Symbol> symbol = symbols.at(row->site.pc);
    by_instruction.push(
        row->site.json(symbols).merge({{"function", symbol ? isa::demangled(symbol->name) : "(no symbol)"},
                                       {"executions", row->counts.executions},
                                       {"cycles", row->counts.cycles.total()},
                                       {"waits", waits}}));
  }
  return {{"functions", by_function}, {"hot_instructions", by_instruction}, {"marked", marks_json(symbols, rows)}};
}

}  // namespace fpusim::analysis
