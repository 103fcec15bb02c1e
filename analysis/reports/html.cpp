#include "analysis/reports/html.hpp"

#include "analysis/reports/diagram.hpp"
#include "analysis/reports/names.hpp"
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
  for (const auto& [instructions, cycles, busy] : activity.stretches()) {
    stretches.push(
        {{"instructions", instructions}, {"cycles", Json::array_of(cycles.by_cause)}, {"busy", Json::array_of(busy)}});
  }
  return stretches;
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

}  // namespace

std::string script_safe(const std::string& json) {
  std::string safe;
  for (const char letter : json) safe += letter == '<' ? std::string_view("\\u003c") : std::string_view(&letter, 1);
  return safe;
}

std::string_view page_file(std::string_view name) {
  return std::ranges::find(page_files, name, &PageFile::name)->text;
}

std::string filled_page(std::string_view layout, const Json& data) {
  std::string page{page_file(layout)};
  const auto fill = [&](std::string_view name, std::string_view text) {
    const std::string slot = "{{" + std::string(name) + "}}";
    if (const std::size_t at = page.find(slot); at != std::string::npos) page.replace(at, slot.size(), text);
  };
  for (const auto& [name, text] : page_files) fill(name, text);
  fill("data", script_safe(data.compact()));  // last, so that no user's text is taken for a placeholder
  return page;
}

std::string html_page(Json result, const pipeline::Design& design, const isa::Symbols& symbols,
                      const Activity& activity, const Windows& windows, const Firsts* firsts) {
  result.merge({{"names", names_json(design.host.kind)},
                {"unused_keys", unused_keys(design)},
                {"activity", activity_json(activity)}});
  result.set("diagram", diagram_json(result, design, symbols, windows, firsts));
  return filled_page("report.html", result);
}

}  // namespace fpusim::analysis
