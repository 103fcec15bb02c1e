#include "analysis/reports/html.hpp"

#include <map>

#include "analysis/reports/life.hpp"
#include "analysis/reports/names.hpp"
#include "analysis/reports/sites.hpp"
#include "pipeline/design/host_keys.hpp"

namespace fpusim::analysis {
namespace {

struct PageFile {
  std::string_view name;
  std::string_view text;
};

constexpr PageFile page_files[] = {
#include "page.inc"
};

// For each stretch: its instructions, its cycles by cause, and the busy cycles of each unit.
Json activity_json(const Activity& activity) {
  Json stretches = Json::array();
  for (const Totals& totals : activity.stretches()) {
    Json busy = Json::array();
    for (int unit = 0; unit < pipeline::unit_count; ++unit) busy.push(totals.use(pipeline::Unit(unit)).busy_cycles);
    stretches.push({{"instructions", totals.instructions()},
                    {"cycles", Json::array_of(totals.cycles().by_cause)},
                    {"busy", busy}});
  }
  return stretches;
}

// Each phase's letter, and its cycles if it has more than one: "=3IL120_4C".
std::string phases_text(const Life& life) {
  std::string text;
  for (const auto [letter, cycles] : life.phases) text += letter + (cycles > 1 ? std::to_string(cycles) : "");
  return text;
}

// Rows are lists, and name their instruction by its index in `sites`, to keep the page small.
Json diagram_json(const pipeline::Design& design, const isa::Symbols& symbols, const Windows& windows) {
  std::map<std::pair<std::uint64_t, std::uint32_t>, std::size_t> indices;
  Json sites = Json::array();
  Json rows = Json::array();
  for (const Window& window : windows.all()) {
    for (const auto& [issued, waits] : window) {
      const auto [entry, is_new] = indices.try_emplace({issued.pc, issued.instruction.word}, indices.size());
      if (is_new) sites.push(Site{issued.pc, issued.instruction}.json(symbols));
      Json stalls = Json::array();
      for (const Wait& wait : waits) {
        if (wait.drawn_cycles() == 0) continue;
        stalls.push(Json::array()
                        .push(static_cast<int>(wait.cause))
                        .push(wait.cycles)
                        .push(wait.producer ? Json(*wait.producer) : Json()));
      }
      const Life life = life_of(design, issued, waits);
      rows.push(Json::array()
                    .push(issued.number)
                    .push(entry->second)
                    .push(life.first)
                    .push(phases_text(life))
                    .push(static_cast<std::int64_t>(first_cycle(issued, waits) - life.first))
                    .push(stalls)
                    .push(issued.times ? issued.issue.marks : 0));
    }
  }
  return {{"sites", sites}, {"rows", rows}};
}

Json names_json(pipeline::HostKind host) {
  Json causes = Json::array();
  for (int cause = 0; cause < host::cause_count; ++cause) {
    causes.push({{"name", cause == 0 ? counting_point(host) : name_of(host::Cause(cause))},
                 {"meaning", meaning_of(host::Cause(cause), host)}});
  }
  return {{"causes", causes},
          {"steps", Json::array_of(host::step_names)},
          {"letters", step_letters},
          {"marks", Json::array_of(mark_names)}};
}

Json unused_keys(pipeline::Design design) {
  Json names = Json::array();
  for (const pipeline::Key& key : pipeline::keys_of(design)) {
    if (!pipeline::why_host_ignores(design, key.name).empty()) names.push(key.name);
  }
  return names;
}

// Escapes every '<', so that no name from the user's program can end the script element or open a comment in it.
std::string script_safe(const std::string& json) {
  std::string safe;
  for (const char letter : json) safe += letter == '<' ? std::string_view("\\u003c") : std::string_view(&letter, 1);
  return safe;
}

}  // namespace

std::string_view page_file(std::string_view name) {
  return std::ranges::find(page_files, name, &PageFile::name)->text;
}

std::string html_page(Json result, const pipeline::Design& design, const isa::Symbols& symbols,
                      const Activity& activity, const Windows& windows) {
  result.merge({{"names", names_json(design.host.kind)},
                {"unused_keys", unused_keys(design)},
                {"activity", activity_json(activity)},
                {"diagram", diagram_json(design, symbols, windows)}});

  std::string page{page_file("report.html")};
  const auto fill = [&](std::string_view name, std::string_view text) {
    const std::string slot = "{{" + std::string(name) + "}}";
    if (const std::size_t at = page.find(slot); at != std::string::npos) page.replace(at, slot.size(), text);
  };
  for (const auto& [name, text] : page_files) fill(name, text);
  fill("data", script_safe(result.compact()));  // last, so that no user's text is taken for a placeholder
  return page;
}

}  // namespace fpusim::analysis
