#include "analysis/reports/diagram.hpp"

#include <fmt/compile.h>

#include <map>
#include <unordered_map>

#include "analysis/reports/life.hpp"
#include "analysis/reports/names.hpp"
#include "analysis/reports/sites.hpp"

namespace fpusim::analysis {
namespace {

constexpr std::uint64_t neighbours = 12;  // that are drawn on each side of a chosen execution

using Passages = std::map<std::uint64_t, const Passage*>;  // by number

std::uint64_t pc_of(const Json& site) {
  return std::stoull(site["pc"].text(), nullptr, 16);
}

class Chooser {
 public:
  Chooser(const Windows& windows, const Firsts* firsts) {
    for (const Window& window : windows.all()) {
      for (const Passage& passage : window) drawn_.emplace_hint(drawn_.end(), passage.issued.number, &passage);
    }
    kept_ = drawn_;
    if (firsts != nullptr) {
      for (const Passage& passage : firsts->all()) kept_.emplace(passage.issued.number, &passage);
    }
    for (const auto& [number, passage] : kept_) by_pc_[passage->issued.pc].push_back(passage);
  }

  // With the site's worst stall, if it has any, and that stall's producer.
  Json for_stall(const Json& site) {
    const std::vector<Json> waits = site["waits"].items();
    if (waits.empty()) return choose(site, [](const Passage&) { return Merit{1}; });
    const std::string cause = waits.front()["cause"].text();
    const Json producer = waits.front()["producer"];
    const std::uint64_t producer_pc = producer.is_null() ? 0 : pc_of(producer);
    return choose(site, [&](const Passage& passage) {
      Merit best;
      for (const Wait& wait : passage.waits) {
        if (name_of(wait.cause) != cause || wait.drawn_cycles() == 0) continue;
        const auto awaited = wait.producer ? kept_.find(*wait.producer) : kept_.end();
        const int fit = awaited == kept_.end() ? 2 : (awaited->second->issued.pc == producer_pc ? 3 : 1);
        best = std::max(best, Merit{fit, wait.cycles});
      }
      return best;
    });
  }

  Json for_mark(const Json& site, std::size_t bit) {
    return choose(site, [bit](const Passage& passage) { return Merit{passage.issued.issue.marks >> bit & 1}; });
  }

  // The execution at which the event first occurred, if that was kept.
  Json for_event(const Json& site) {
    const std::uint64_t first = site["first"].count();
    return choose(site, [first](const Passage& passage) { return Merit{passage.issued.number == first ? 2 : 1}; });
  }

  const Passages& drawn() const { return drawn_; }

 private:
  struct Merit {
    int fit = 0;  // with 0, the execution does not show what is asked for
    std::uint32_t cycles = 0;

    bool operator<(const Merit& other) const { return std::pair(fit, cycles) < std::pair(other.fit, other.cycles); }
  };

  // Of those that fit best and have their neighbours, the median: a loop is then seen in its steady state. Gives its
  // number, or null.
  Json choose(const Json& site, const auto& merit_of) {
    std::vector<std::tuple<int, std::uint32_t, std::uint64_t>> ranked;
    for (const Passage* passage : by_pc_[pc_of(site)]) {
      const auto [fit, cycles] = merit_of(*passage);
      const std::uint64_t number = passage->issued.number;
      if (fit != 0) ranked.emplace_back(2 * fit + kept_.contains(number - neighbours), cycles, number);
    }
    if (ranked.empty()) return {};
    std::ranges::sort(ranked);
    const auto best = std::ranges::lower_bound(ranked, std::get<0>(ranked.back()), {},
                                               [](const auto& entry) { return std::get<0>(entry); });
    const std::uint64_t number = std::get<2>(best[(ranked.end() - best) / 2]);
    drawn_.insert(kept_.lower_bound(number - std::min(number, neighbours)), kept_.upper_bound(number + neighbours));
    for (const Wait& wait : kept_.at(number)->waits) {
      if (const auto awaited = kept_.find(wait.producer.value_or(number)); awaited != kept_.end())
        drawn_.insert(*awaited);
    }
    return number;
  }

  Passages kept_;
  Passages drawn_;
  std::unordered_map<std::uint64_t, std::vector<const Passage*>> by_pc_;
};

// For each list of the result, the number of the execution to show for each of its rows.
Json choices_json(const Json& result, Chooser& chooser) {
  const auto for_each = [](const Json& sites, const auto& choose) {
    Json numbers = Json::array();
    for (const Json& site : sites.items()) numbers.push(choose(site));
    return numbers;
  };
  Json choices{
      {"hot", for_each(result["hot_instructions"], [&](const Json& site) { return chooser.for_stall(site); })}};
  const Json marked = result["marked"];
  for (std::size_t bit = 0; bit < mark_names.size(); ++bit) {
    choices.set(mark_names[bit],
                for_each(marked[mark_names[bit]], [&](const Json& site) { return chooser.for_mark(site, bit); }));
  }
  const Json events = result["numerics"]["events"];
  for (const std::string& name : events.keys()) {
    choices.set(name,
                for_each(events[name]["instructions"], [&](const Json& site) { return chooser.for_event(site); }));
  }
  return choices;
}

// Each phase is its letter, and its cycles if it has more than one: "=3IL120_4C".
void add_row(const pipeline::Design& design, const Passage& passage, std::size_t site, fmt::memory_buffer& rows) {
  const auto& [issued, waits] = passage;
  const Life life = life_of(design, issued, waits);
  const fmt::appender end{rows};
  fmt::format_to(end, FMT_COMPILE(R"([{},{},{},")"), issued.number, site, life.first);
  for (const auto [letter, cycles] : life.phases) {
    rows.push_back(letter);
    if (cycles > 1) fmt::format_to(end, FMT_COMPILE("{}"), cycles);
  }
  fmt::format_to(end, FMT_COMPILE(R"(",{},[)"), static_cast<std::int64_t>(first_cycle(issued, waits) - life.first));
  for (bool is_first = true; const Wait& wait : waits) {
    if (wait.drawn_cycles() == 0) continue;
    if (!std::exchange(is_first, false)) rows.push_back(',');
    fmt::format_to(end, FMT_COMPILE("[{},{},{}]"), static_cast<int>(wait.cause), wait.cycles,
                   wait.producer ? std::to_string(*wait.producer) : "null");
  }
  fmt::format_to(end, FMT_COMPILE("],{}]"), issued.times ? issued.issue.marks : 0);
}

}  // namespace

// Rows are lists, and name their instruction by its index in `sites`, to keep the page small. They are JSON within a
// string, since a tree of so many values would take longer to build than most programs take to run.
Json diagram_json(const Json& result, const pipeline::Design& design, const isa::Symbols& symbols,
                  const Windows& windows, const Firsts* firsts) {
  Chooser chooser{windows, firsts};
  Json json{{"choices", choices_json(result, chooser)}};
  std::map<std::pair<std::uint64_t, std::uint32_t>, std::size_t> indices;
  Json sites = Json::array();
  fmt::memory_buffer rows;
  for (const auto& [number, passage] : chooser.drawn()) {
    const Issued& issued = passage->issued;
    const auto [entry, is_new] = indices.try_emplace({issued.pc, issued.instruction.word}, indices.size());
    if (is_new) sites.push(Site{issued.pc, issued.instruction}.json(symbols));
    if (rows.size() != 0) rows.push_back(',');
    add_row(design, *passage, entry->second, rows);
  }
  json.set("rows", '[' + fmt::to_string(rows) + ']').set("sites", std::move(sites));
  return json;
}

}  // namespace fpusim::analysis
