#include "traces/formats/reused_encodings.hpp"

#include <algorithm>

#include "isa/row.hpp"

namespace fpusim::traces {
namespace {

// cm.jt and cm.jalt.
bool is_table_jump(std::uint32_t word) {
  return (word & 0xfc03) == 0xa002;
}

}  // namespace

NamedIsa isa_in_text(const LogLine& line, const isa::Architecture& architecture) {
  if (line.type == LogLine::Type::symbol) {
    const isa::Extensions named(line.text.starts_with("$x") ? line.text.substr(2) : "");
    return {named.has_zcmp(), named.conflict_with(architecture)};
  }
  Reuse reuse = isa::reuse_in_assembly(line.text);
  if (line.pc_width == 32 && (line.text.starts_with("c.ld") || line.text.starts_with("c.sd"))) reuse = "Zclsd";
  if (!reuse || reuse == "Zcmp") return {reuse.has_value()};
  const bool is_met = architecture.zfinx && reuse->ends_with("inx") && reuse != "Zqinx";
  return {false, is_met ? "" : isa::refusal_of(*reuse)};
}

Reuse ReusedEncodings::by_integer_write(std::uint32_t word, const Effects& effects) const {
  if (isa::is_fp(effects.rd)) return std::nullopt;
  if (is_table_jump(word)) return "Zcmt";
  if (isa::is_in_place_of_fsdsp(word)) {
    // No core has both, and a c.fsdsp that writes some other register is a mismatch.
    const isa::Instruction whole = isa::decode(word, {.zcmp = true});
    if (has_zcd_ || whole.op == isa::Op{}) return std::nullopt;
    const isa::Parts parts(whole);
    return std::ranges::count(parts, effects.rd, &isa::Instruction::rd) != 0 ? Reuse{"Zcmp"} : std::nullopt;
  }
  const bool is_in_place_of_flw = (word & 0xe001) == 0x6000;
  if (is_in_place_of_flw && effects.also_written != 0) return "Zclsd";

  if (architecture_.zfinx) return std::nullopt;
  // On a core that has FP registers, or by an instruction that Zfinx lacks, the write is a mismatch.
  const isa::Instruction meant = isa::decode(word, {.q = true});
  const bool is_lacked =
      meant.kind == isa::Kind::fp_load || isa::fp_meaning(meant.op).operation == isa::FpOperation::move_from_integer;
  if (has_fp_registers_ || is_lacked || meant.op == isa::Op{} || meant.kind == isa::Kind::fp_store) return std::nullopt;
  return isa::is_fp(meant.rd) ? Reuse{isa::in_integer_registers(isa::row_of(meant.op).mnemonic())} : std::nullopt;
}

Reuse ReusedEncodings::observe_jump(std::uint32_t word) const {
  // In a log that shows no store's data, this could be a real c.fsdsp with an interrupt after it.
  return is_table_jump(word) && (shows_stores_ || !has_fp_registers_) ? Reuse{"Zcmt"} : std::nullopt;
}

}  // namespace fpusim::traces
