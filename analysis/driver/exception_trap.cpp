#include "analysis/driver/exception_trap.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/reports/names.hpp"
#include "analysis/reports/sites.hpp"
#include "analysis/reports/values.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "testbench/vectors/names.hpp"

namespace fpusim::analysis {

std::uint8_t parse_exceptions(const std::vector<std::string>& lists) {
  unsigned flags = 0;
  for (const std::string_view list : lists) {
    for (std::size_t start = 0; start <= list.size();) {
      const std::string_view name = list.substr(start, list.find(',', start) - start);
      start += name.size() + 1;
      const auto* found = std::find(exception_names.begin(), exception_names.end(), name);
      if (found == exception_names.end() && name != "all") {
        throw InputError(fmt::format("--trap: there is no exception '{}'; choose from {}, or all", printable(name),
                                     fmt::join(exception_names.rbegin(), exception_names.rend(), ", ")));
      }
      flags |= name == "all" ? (1 << exception_names.size()) - 1 : 1 << (found - exception_names.begin());
    }
  }
  return static_cast<std::uint8_t>(flags);
}

isa::Batch ExceptionTrap::next(std::uint64_t cycle) {
  if (taken()) return {};
  isa::Batch batch = source_.next(cycle);
  for (std::size_t i = 0; enabled_ != 0 && i < batch.records.size(); ++i) {
    const isa::Record& record = batch.records[i];
    if (record.instruction.kind < isa::Kind::fp_add || record.instruction.kind > isa::Kind::fp_misc) continue;
    unwatched_ += record.unknown ? 1 : 0;
    if (record.unknown || (record.flags & enabled_) == 0) continue;
    culprit_ = record;
    return {batch.records.first(i + 1), batch.state};
  }
  return batch;
}

std::string ExceptionTrap::message(const isa::Program& program) const {
  const isa::Record record = culprit_.value_or(isa::Record{});
  const std::string place = program.symbols().describe(record.pc);
  return fmt::format("{} in {} at pc {:#x}{}", fmt::join(testbench::flag_names(record.flags & enabled_), " and "),
                     isa::disassemble(record.instruction, record.pc), record.pc,
                     place.empty() ? "" : " (" + printable(place) + ')');
}

std::string ExceptionTrap::values(const isa::Program& program) const {
  return culprit_ ? values_text(*culprit_, program.architecture()) : "";
}

Json ExceptionTrap::json(const isa::Program& program) const {
  if (!culprit_) return {};
  return Site{culprit_->pc, culprit_->instruction}
      .json(program.symbols())
      .merge({{"flags", Json::array_of(testbench::flag_names(culprit_->flags))},
              {"values", values_json(*culprit_, program.architecture())}});
}

}  // namespace fpusim::analysis
