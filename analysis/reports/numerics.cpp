#include "analysis/reports/numerics.hpp"

#include <fmt/core.h>

#include <bit>

#include "analysis/reports/values.hpp"
#include "isa/zfinx.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {

using isa::Kind;

std::string_view Numerics::name_of(int event) {
  switch (event) {
    case subnormal_operand: return "subnormal_operand";
    case subnormal_result: return "subnormal_result";
    case nan_made: return "nan_made";
    default: return exception_names[event];
  }
}

unsigned Numerics::events_of(const isa::Record& record) const {
  const isa::Instruction& instruction = record.instruction;
  // These pass on or compare a value, and compute none.
  if (instruction.kind == Kind::fp_misc) return record.flags;

  const int flen = architecture_.flen();
  const isa::FpFormat format = isa::fp_meaning(instruction.op).source_format;
  const std::array<isa::Value, 3> operands = isa::boxed_operands(instruction, record.operands, architecture_);
  const bool takes_fp = isa::takes_fp(instruction);
  const auto any_operand = [&](auto test) {
    return takes_fp && ((instruction.rs1 != 0 && test(operands[0], format, flen)) ||
                        (instruction.rs2 != 0 && test(operands[1], format, flen)) ||
                        (instruction.rs3 != 0 && test(operands[2], format, flen)));
  };
  const isa::Value value = isa::boxed_result(instruction, record.result, architecture_);
  const auto result = [&](auto test) { return isa::gives_fp(instruction) && test(value, instruction.format, flen); };
  return record.flags | any_operand(is_subnormal) << subnormal_operand | result(is_subnormal) << subnormal_result |
         (result(is_nan) && !any_operand(is_nan)) << nan_made;
}

void Numerics::observe(const isa::Record& record, std::uint64_t number) {
  if (record.instruction.kind < Kind::fp_add || record.instruction.kind > Kind::fp_misc) return;
  unknown_ += record.unknown ? 1 : 0;
  unsigned found = record.unknown ? 0 : events_of(record);
  if (number >= inexact_reach_) found &= ~(1U << inexact);
  if (found == 0) return;
  if ((found >> nan_made & 1) != 0 && !first_nan_) first_nan_ = record;
  Tallies& site = sites_[{record.pc, record.instruction}];
  for (; found != 0; found &= found - 1) {
    site[std::countr_zero(found)].add(number);
    totals_[std::countr_zero(found)].add(number);
  }
}

std::vector<const SiteTable<Numerics::Tallies>::Row*> Numerics::worst(int event, std::size_t rows) const {
  auto sites = sites_.ranked([event](const Tallies& tallies) { return tallies[event].count; });
  sites.resize(std::min(sites.size(), rows));
  return sites;
}

std::string Numerics::text(const isa::Symbols& symbols, std::size_t rows) const {
  Table table("lrrl");
  table.add({"", "times", "first at #"});
  for (const int event : gravest_first) {
    const Tally& total = totals_[event];
    table.add({std::string(name_of(event)), with_separators(total.count),
               total.count == 0 ? "" : std::to_string(total.first)});
    // Nearly all arithmetic is inexact, so its list would only repeat the hot instructions.
    for (const auto* row : worst(event, name_of(event) == "inexact" ? 0 : rows)) {
      const Tally& tally = row->counts[event];
      table.add({"  " + printable(row->site.place(symbols), 40), with_separators(tally.count),
                 std::to_string(tally.first), row->site.text()});
    }
  }
  std::string text = "Numerical profile\n" + table.text();
  if (unknown_ != 0) {
    text += fmt::format("  Left out: {} with unknown values\n", counted(unknown_, "instruction"));
  }
  if (first_nan_) {
    const Site site{first_nan_->pc, first_nan_->instruction};
    text += fmt::format("\nThe first NaN was made by #{}, {} at {}\n{}", totals_[nan_made].first, site.text(),
                        printable(site.place(symbols)), values_text(*first_nan_, architecture_));
  }
  return text;
}

Json Numerics::json(const isa::Symbols& symbols, std::size_t rows) const {
  Json events = Json::object();
  for (const int event : gravest_first) {
    Json sites = Json::array();
    for (const auto* row : worst(event, rows)) {
      sites.push(
          row->site.json(symbols).merge({{"count", row->counts[event].count}, {"first", row->counts[event].first}}));
    }
    events.set(name_of(event), {{"count", totals_[event].count}, {"instructions", sites}});
  }
  Json first_nan;
  if (first_nan_) {
    first_nan = Site{first_nan_->pc, first_nan_->instruction}.json(symbols).merge(
        {{"number", totals_[nan_made].first}, {"values", values_json(*first_nan_, architecture_)}});
  }
  Json json{{"events", events}, {"unknown", unknown_}, {"first_nan", first_nan}};
  if (count_ > inexact_reach_) json.set("inexact_counted_in", inexact_reach_);
  return {{"numerics", json}};
}

}  // namespace fpusim::analysis
