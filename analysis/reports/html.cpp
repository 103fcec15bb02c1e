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
    if (!pipeline::why_host_ignores(design, key).empty()) names.push(key.name);
  }
  return names;
}

// Escapes every '<', so that no name from the user's program can end the script element or open a comment in it.
std::string script_safe(std::string_view json) {
  std::string safe;
  for (std::size_t at = 0; (at = json.find('<')) != std::string_view::npos; json.remove_prefix(at + 1)) {
    safe.append(json.substr(0, at)).append("\\u003c");
  }
  return safe.append(json);
}

}  // namespace

std::string_view page_file(std::string_view name) {
  return std::ranges::find(page_files, name, &PageFile::name)->text;
}

std::string filled_page(std::string_view layout, const Json& data, std::map<std::string_view, std::string> markup) {
  markup.emplace("data", script_safe(data.compact()));
  // In one pass over the layout, so that no user's text is taken for a placeholder.
  std::string page;
  std::string_view rest = page_file(layout);
  for (std::size_t at = 0; (at = rest.find("{{")) != std::string_view::npos;) {
    const std::string_view name = rest.substr(at + 2, rest.find("}}", at) - at - 2);
    page.append(rest.substr(0, at)).append(markup.contains(name) ? std::string_view{markup[name]} : page_file(name));
    rest.remove_prefix(at + name.size() + 4);
  }
  return page.append(rest);
}

std::string html_page(Json result, const pipeline::Design& design, const isa::Symbols& symbols,
                      const Activity& activity, const Windows& windows, const Firsts* firsts) {
  result.set("names", names_json(design.host.kind))
      .set("unused_keys", unused_keys(design))
      .set("activity", activity_json(activity));
  result.set("diagram", diagram_json(result, design, symbols, windows, firsts));
  return filled_page("report.html", result);
}

}  // namespace fpusim::analysis
