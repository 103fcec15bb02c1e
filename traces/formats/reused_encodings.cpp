#include "traces/formats/reused_encodings.hpp"

#include "isa/row.hpp"

namespace fpusim::traces {
namespace {

bool is_in_place_of_fsdsp(std::uint32_t word) {
  return (word & 0xe003) == 0xa002;
}

// cm.jt and cm.jalt.
bool is_table_jump(std::uint32_t word) {
  return (word & 0xfc03) == 0xa002;
}

}  // namespace

isa::Unsupported unsupported_in_text(const LogLine& line) {
  if (line.type == LogLine::Type::symbol) {
    return line.text.starts_with("$xrv") ? isa::unsupported_in_isa(line.text.substr(2)) : std::nullopt;
  }
  if (line.pc_width == 32 && (line.text.starts_with("c.ld") || line.text.starts_with("c.sd"))) return "Zclsd";
  return isa::unsupported_in_assembly(line.text);
}

isa::Unsupported ReusedEncodings::by_integer_write(std::uint32_t word, const Effects& effects) const {
  if (isa::is_fp(effects.rd)) return std::nullopt;
  if (is_in_place_of_fsdsp(word)) return is_table_jump(word) ? "Zcmt" : "Zcmp";
  const bool is_in_place_of_flw = (word & 0xe001) == 0x6000;
  if (is_in_place_of_flw && effects.also_written != 0) return "Zclsd";

  // On a core that has FP registers, or by an instruction that Zfinx lacks, the write is a mismatch.
  const isa::Instruction meant = isa::decode(word, {.q = true});
  const bool is_lacked =
      meant.kind == isa::Kind::fp_load || isa::fp_meaning(meant.op).operation == isa::FpOperation::move_from_integer;
  if (has_fp_registers_ || is_lacked || meant.op == isa::Op{} || meant.kind == isa::Kind::fp_store) return std::nullopt;
  return isa::is_fp(meant.rd) ? isa::Unsupported{isa::in_integer_registers(isa::row_of(meant.op).mnemonic())}
                              : std::nullopt;
}

isa::Unsupported ReusedEncodings::observe_jump(std::uint32_t word) const {
  // In a log that shows no store's data, this could be a real c.fsdsp with an interrupt after it.
  return is_table_jump(word) && (shows_stores_ || !has_fp_registers_) ? isa::Unsupported{"Zcmt"} : std::nullopt;
}

}  // namespace fpusim::traces
