#include "analysis/driver/mismatch_report.hpp"

#include <fmt/core.h>

#include "analysis/reports/sites.hpp"
#include "analysis/reports/values.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {

std::string mismatch_text(const host::Mismatch& mismatch, const isa::Program& program, const std::string& command) {
  Table sides("ll");
  for (const auto& [name, value] : {mismatch.expected, mismatch.got}) sides.add({name, value});
  std::string text = fmt::format("MISMATCH in cycle {}: {}, field {}\n{}\n", mismatch.cycle, mismatch.what(),
                                 mismatch.field, sides.text());
  if (const auto& record = mismatch.record) {
    const std::string symbol = printable(program.symbols().describe(record->pc));
    text += fmt::format("Instruction #{}: {}  (word {:#010x}, pc {:#x}{}{})\n{}\n", mismatch.instruction_number,
                        isa::disassemble(record->instruction, record->pc), record->instruction.word, record->pc,
                        symbol.empty() ? "" : ", ", symbol, values_text(*record, program.architecture()));
  }
  return command.empty() ? text : text + fmt::format("To reproduce it:\n  {}\n", command);
}

Json mismatch_json(const host::Mismatch& mismatch, const isa::Program& program, const std::string& command) {
  const auto side = [](const host::Mismatch::Side& one) { return Json{{"name", one.name}, {"value", one.value}}; };
  Json json{{"cycle", mismatch.cycle},
            {"where", mismatch.what()},
            {"stage", mismatch.stage.empty() ? Json() : Json(mismatch.stage)},
            {"field", mismatch.field},
            {"expected", side(mismatch.expected)},
            {"got", side(mismatch.got)}};
  if (const auto& record = mismatch.record) {
    json.merge(Site{record->pc, record->instruction}.json(program.symbols()));
    json.merge({{"number", mismatch.instruction_number}, {"values", values_json(*record, program.architecture())}});
  }
  return json.set("command", command);
}

}  // namespace fpusim::analysis
