#include "analysis/profile/code_report.hpp"

#include <algorithm>
#include <set>

#include "analysis/profile/bounds.hpp"
#include "analysis/reports/summary.hpp"
#include "isa/demangle.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

// What a page shows of the source.
constexpr std::size_t most_annotated_lines = 1000;
constexpr std::size_t most_annotated_instructions = 2000;
constexpr int lines_of_context = 6;

double per(std::uint64_t total, std::uint64_t count) {
  return count == 0 ? 0 : static_cast<double>(total) / static_cast<double>(count);
}

Json frames_json(std::span<const isa::SourceFrame> frames) {
  Json list = Json::array();
  for (const auto& [file, line, function] : frames) list.push({{"file", file}, {"line", line}, {"function", function}});
  return list;
}

std::string function_at(std::uint64_t pc, const isa::Symbols& symbols) {
  const std::optional<isa::Symbol> symbol = symbols.at(pc);
  return symbol ? isa::demangled(symbol->name) : "(no symbol)";
}

}  // namespace

void CodeReport::Sum::add(const Executed& executed) {
  instructions += executed.executions;
  flop += executed.flop();
  cycles += executed.cycles;
}

// Lines are many, so causes that cost nothing are left out.
Json CodeReport::Sum::json() const {
  Json stalls = Json::object();
  for (const host::Cause cause : worst_causes(cycles)) {
    stalls.set(host::cause_names[static_cast<int>(cause)], cycles[cause]);
  }
  return {{"cycles", cycles.total()}, {"instructions", instructions}, {"flop", flop}, {"stalls", stalls}};
}

CodeReport::CodeReport(Profile profile, std::uint64_t cycles, const pipeline::Design& design,
                       const isa::Symbols& symbols)
    : profile_(std::move(profile)),
      cycles_(cycles),
      design_(design),
      symbols_(symbols),
      loops_(find_loops(profile_, symbols)) {
  isa::DebugInfo debug_info(symbols);
  for (const Executed& executed : profile_) frames_.push_back(debug_info.frames_at(executed.site.pc));
  total_lines();
}

void CodeReport::total_lines() {
  std::map<Position, Line> by_position;
  for (std::size_t index = 0; index < profile_.size(); ++index) {
    const std::uint64_t cycles = profile_[index].cycles.total();
    std::set<Position> counted;  // a recursive function may be inlined at one line many times over
    for (std::size_t frame = 0; frame < frames_[index].size(); ++frame) {
      const Position position{frames_[index][frame].file, frames_[index][frame].line};
      if (!counted.insert(position).second) continue;
      const auto [entry, is_new] = by_position.try_emplace(position, Line{position});
      Line& line = entry->second;
      if (is_new || cycles > profile_[line.hottest].cycles.total()) {
        line.hottest = index;
        line.frame = frame;
      }
      if (frame == 0) {
        line.sum.add(profile_[index]);
        line.members.push_back(index);
      } else {
        line.inlined_cycles += cycles;
      }
    }
  }
  for (auto& entry : by_position) lines_.push_back(std::move(entry.second));
  std::ranges::stable_sort(lines_, std::greater{},
                           [](const Line& line) { return std::pair(line.sum.cycles.total(), line.inlined_cycles); });
}

HotLine CodeReport::hottest_line() const {
  if (lines_.empty()) return {};
  const Line& line = lines_.front();
  HotLine hottest{
      short_position({{"file", line.position.first}, {"line", line.position.second}}), {}, line.sum.cycles.total()};
  for (const std::size_t index : line.members) hottest.addresses.push_back(profile_[index].site.pc);
  return hottest;
}

Json CodeReport::line_json(const Line& line) const {
  const auto& [file, number] = line.position;
  const auto frames = std::span(frames_[line.hottest]).subspan(line.frame);
  const std::vector<std::string>& text = source_.lines_of(file);
  const std::string& function = frames.front().function;
  return Json{{"file", file}, {"line", number}}
      .merge(line.sum.json())
      .merge({{"function", function.empty() ? function_at(profile_[line.hottest].site.pc, symbols_) : function},
              {"inlined_at", frames_json(frames.subspan(1))},
              {"inlined_cycles", line.inlined_cycles},
              {"text", std::cmp_less_equal(number, text.size()) ? Json(trim(text[number - 1])) : Json()}});
}

Json CodeReport::instruction_json(std::size_t index) const {
  return profile_[index].site.json(symbols_).set("frames", frames_json(frames_[index]));
}

Json CodeReport::loop_json(const Loop& loop, const Sum& sum) const {
  const Bounds bounds = bounds_of(loop, profile_, design_, pipeline::Rules(design_));
  Json recurrence;
  if (bounds.recurrence) {
    Json chain = Json::array();
    for (const std::size_t index : bounds.recurrence->instructions) chain.push(instruction_json(index));
    recurrence = {
        {"cycles", bounds.recurrence->cycles}, {"passes", bounds.recurrence->passes}, {"instructions", chain}};
  }
  Json unit;
  if (bounds.busiest_unit != pipeline::Unit::none) {
    unit = {{"cycles", bounds.unit}, {"name", pipeline::row_of(bounds.busiest_unit).name}};
  }

  // The branch that closes a loop usually has the line of its `for` or `while`.
  std::size_t named_by = loop.header;
  for (const std::size_t index : loop.body) {
    if (profile_[index].site.instruction.kind != isa::Kind::branch || frames_[index].empty()) continue;
    const Site& branch = profile_[index].site;
    const auto is_inside = [&](std::uint64_t pc) {
      return std::ranges::binary_search(loop.body, pc, {}, [&](std::size_t each) { return profile_[each].site.pc; });
    };
    const bool exits = !is_inside(branch.pc + branch.instruction.immediate) ||
                       !is_inside(branch.pc + isa::length_of(branch.instruction.word));
    if (exits && profile_[index].executions * 2 > profile_[loop.header].executions) named_by = index;
  }
  const std::vector<isa::SourceFrame>& frames = frames_[named_by];

  const Executed& header = profile_[loop.header];
  const Json site = header.site.json(symbols_);
  return Json{{"pc", site["pc"]},
              {"place", site["place"]},
              {"function", function_at(header.site.pc, symbols_)},
              {"file", frames.empty() ? Json() : Json(frames.front().file)},
              {"line", frames.empty() ? Json() : Json(frames.front().line)},
              {"depth", loop.depth},
              {"has_inner_loops", loop.has_inner_loops},
              {"has_calls", loop.has_calls},
              {"passes", header.executions}}
      .merge(sum.json())
      .merge({{"cycles_per_pass", per(sum.cycles.total(), header.executions)},
              {"bounds", {{"recurrence", recurrence}, {"unit", unit}, {"issue", {{"cycles", bounds.issue}}}}}});
}

// Loops rank by the cycles outside their inner loops, or else each nest would fill the top of the list.
Json CodeReport::loops_json(std::size_t rows) const {
  struct Ranked {
    const Loop* loop;
    Sum sum{};
    std::uint64_t own_cycles = 0;
  };
  std::vector<Ranked> ranking;
  std::vector<bool> is_taken(profile_.size());
  for (const Loop& loop : loops_) {
    Ranked& ranked = ranking.emplace_back(Ranked{&loop});
    for (const std::size_t index : loop.body) {
      ranked.sum.add(profile_[index]);
      if (!is_taken[index]) ranked.own_cycles += profile_[index].cycles.total();
      is_taken[index] = true;
    }
  }
  std::erase_if(ranking, [&](const Ranked& ranked) { return profile_[ranked.loop->header].executions < 2; });
  std::ranges::stable_sort(ranking, std::greater{}, &Ranked::own_cycles);
  Json list = Json::array();
  for (const Ranked& ranked : std::span(ranking).first(std::min(rows, ranking.size()))) {
    list.push(loop_json(*ranked.loop, ranked.sum).set("own_cycles", ranked.own_cycles));
  }
  return list;
}

Json CodeReport::json(std::size_t rows) const {
  Json lines = Json::array();
  std::uint64_t without_line = cycles_;
  for (const Line& line : lines_) {
    lines.push(line_json(line));
    without_line -= line.sum.cycles.total();
  }
  std::uint64_t flop = 0;
  for (const Executed& executed : profile_) flop += executed.flop();
  return {{"lines", lines},
          {"cycles_without_line", without_line},
          {"loops", loops_json(rows)},
          {"flop", flop},
          {"flop_per_cycle", per(flop, cycles_)},
          {"peak_flop_per_cycle", peak_flop_per_cycle(profile_, design_)}};
}

Json CodeReport::excerpts_json() const {
  std::map<std::string, std::set<int>> wanted;
  for (const Line& line : std::span(lines_).first(std::min(lines_.size(), most_annotated_lines))) {
    const auto& [file, number] = line.position;
    const int length = static_cast<int>(source_.lines_of(file).size());
    if (number > length) continue;
    const int last = std::min(number + lines_of_context, length);
    for (int near = std::max(number - lines_of_context, 1); near <= last; ++near) wanted[file].insert(near);
  }
  Json files = Json::array();
  for (const auto& [file, numbers] : wanted) {
    Json lines = Json::array();
    for (const int number : numbers) lines.push(Json::array().push(number).push(source_.lines_of(file)[number - 1]));
    files.push({{"file", file}, {"lines", lines}});
  }
  return files;
}

Json CodeReport::annotation_json() const {
  std::vector<std::size_t> listed;
  for (const Line& line : lines_) {
    if (listed.size() >= most_annotated_instructions) break;
    listed.insert(listed.end(), line.members.begin(), line.members.end());
  }
  listed.resize(std::min(listed.size(), most_annotated_instructions));
  Json instructions = Json::array();
  for (const std::size_t index : listed) {
    Sum sum;
    sum.add(profile_[index]);
    instructions.push(instruction_json(index).merge(sum.json()));
  }
  return {{"excerpts", excerpts_json()}, {"instructions", instructions}};
}

}  // namespace fpusim::analysis
