#include "analysis/reports/summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/reports/counters.hpp"
#include "analysis/reports/names.hpp"
#include "pipeline/design/host_keys.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

using host::Cause;
using pipeline::Unit;

double ipc(const Totals& totals) {
  const std::uint64_t cycles = totals.cycles().total();
  return cycles == 0 ? 0 : static_cast<double>(totals.instructions()) / static_cast<double>(cycles);
}

// The values of an enumeration from `first` on whose weight is not 0, heaviest first.
template <class Enumeration>
std::vector<Enumeration> ranked(int first, int count, auto weight) {
  std::vector<Enumeration> values;
  for (int value = first; value < count; ++value) {
    if (weight(Enumeration(value)) != 0) values.push_back(Enumeration(value));
  }
  std::ranges::sort(values, {}, [&](Enumeration value) { return std::pair(~weight(value), value); });
  return values;
}

void add_share(Table& table, std::string_view name, std::uint64_t part, std::uint64_t whole, std::string_view note) {
  table.add(
      {"  " + std::string(name), with_separators(part), percent(part, whole), bar(part, whole), std::string(note)});
}

// A count that is the whole of a rate is shown beside that rate.
void add_counters(Table& table, const Totals& totals, const pipeline::Design& design) {
  const std::vector<CounterRow> rows = counters_of(design);
  if (rows.empty()) return;
  table.add({});
  table.add({"Host's events"});
  for (const CounterRow& row : rows) {
    const std::uint64_t count = totals.counters()[row.counter];
    const std::string often = fmt::format("{:.2f} per 1,000 instructions", per_thousand(count, totals.instructions()));
    if (row.whole) {
      const std::uint64_t whole = totals.counters()[*row.whole];
      if (whole == 0) continue;
      add_share(table, row.name(), count, whole,
                fmt::format("of {} {}; {}", with_separators(whole), row.whole_name(), often));
    } else if (std::ranges::count(rows, std::optional{row.counter}, &CounterRow::whole) == 0) {
      table.add({"  " + std::string{row.name()}, with_separators(count), "", "", often});
    }
  }
}

}  // namespace

std::vector<Cause> worst_causes(const Cycles& cycles) {
  return ranked<Cause>(1, host::cause_count, [&](Cause cause) { return cycles[cause]; });
}

std::string summary_text(const Totals& totals, const pipeline::Design& design) {
  const Cycles& cycles = totals.cycles();
  const std::uint64_t total = cycles.total();
  const std::uint64_t instructions = totals.instructions();

  // One table, so that the parts share their columns.
  Table table("lrrll");
  table.add({"Cycles", with_separators(total)});
  add_share(table, counting_point(design.host.kind), cycles.issuing(), total, "");
  for (const Cause cause : worst_causes(cycles)) {
    add_share(table, name_of(cause), cycles[cause], total, meaning_of(cause, design.host.kind));
  }

  table.add({});
  table.add({"Instructions", with_separators(instructions)});
  const auto count = [&](isa::Kind kind) { return totals.instructions(kind); };
  for (const isa::Kind kind : ranked<isa::Kind>(0, isa::kind_count, count)) {
    add_share(table, kind_names[static_cast<int>(kind)], count(kind), instructions, "");
  }

  table.add({});
  table.add({"Units, cycles busy"});
  for (int index = 0; index < pipeline::unit_count; ++index) {
    const int copies = design.count(Unit(index));
    if (copies == 0) continue;
    const UnitUse use = totals.use(Unit(index));
    add_share(table, fmt::format("{}{}", pipeline::unit_names[index], copies > 1 ? fmt::format(" x{}", copies) : ""),
              use.busy_cycles, total * copies,
              use.instructions == use.busy_cycles ? "" : counted(use.instructions, "instruction"));
  }
  add_counters(table, totals, design);
  return fmt::format("{}, {} ({} FP), IPC {:.3f}\n\n{}", counted(total, "cycle"), counted(instructions, "instruction"),
                     percent(totals.fp_instructions(), instructions), ipc(totals), table.text());
}

Json stalls_json(const Cycles& cycles) {
  Json stalls = Json::object();
  for (int cause = 1; cause < host::cause_count; ++cause) stalls.set(name_of(Cause(cause)), cycles[Cause(cause)]);
  return stalls;
}

Json host_json(const pipeline::Design& design) {
  return {{"host", pipeline::name_of(design.host.kind)}, {"counted_at", counting_point(design.host.kind)}};
}

Json summary_json(const Totals& totals, const pipeline::Design& design) {
  Json mix = Json::object();
  for (int kind = 0; kind < isa::kind_count; ++kind) mix.set(kind_names[kind], totals.instructions(isa::Kind(kind)));
  Json units = Json::object();
  for (int index = 0; index < pipeline::unit_count; ++index) {
    const UnitUse use = totals.use(Unit(index));
    units.set(
        pipeline::unit_names[index],
        {{"count", design.count(Unit(index))}, {"instructions", use.instructions}, {"busy_cycles", use.busy_cycles}});
  }
  Json json{{"cycles", totals.cycles().total()},
            {"instructions", totals.instructions()},
            {"fp_instructions", totals.fp_instructions()},
            {"ipc", ipc(totals)},
            {"issue_cycles", totals.cycles().issuing()},
            {"stalls", stalls_json(totals.cycles())},
            {"mix", mix},
            {"units", units}};
  return json.merge(host_json(design)).merge(counters_json(totals.counters(), totals.instructions(), design));
}

}  // namespace fpusim::analysis
