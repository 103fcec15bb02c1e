#include "traces/check/mismatch_log.hpp"

#include <fmt/format.h>

#include <array>
#include <span>

#include "ieee754/text.hpp"

namespace fpusim::traces {
namespace {

constexpr std::array<std::string_view, 5> flag_names{"inexact", "underflow", "overflow", "divide_by_zero", "invalid"};

std::string listed(unsigned set, std::span<const std::string_view> names, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if ((set >> i & 1) != 0) text.append(text.empty() ? "" : separator).append(names[i]);
  }
  return text.empty() ? "none" : text;
}

std::string flags_text(unsigned flags) {
  return fmt::format("{:#04x}  {}", flags, listed(flags, flag_names, ", "));
}

std::string row(std::string_view label, std::string_view text) {
  return fmt::format("\n  {:<14} {}", label, text);
}

std::string hex(isa::Value value, int width) {
  return fmt::format("{:#0{}x}", value, 2 + width / 4);
}

}  // namespace

// Whether this one is to be described too.
bool MismatchLog::count() {
  return ++findings_.mismatches <= Findings::mismatches_described;
}

void MismatchLog::describe(const Step& step, const isa::Record& record, std::string_view fault) {
  const std::string instruction = isa::disassemble(record.instruction, record.pc);
  findings_.first_mismatches.push_back(
      {step.line, fmt::format("{}:{}: {} at pc {:#x} {}", log_name_, step.line, instruction, record.pc, fault)});
  if (listener_) listener_(findings_.first_mismatches.back());
}

std::string MismatchLog::register_text(isa::Register reg, bool holds_fp, isa::Value value, isa::FpFormat format) const {
  if (!holds_fp && !isa::is_fp(reg)) return hex(value, architecture_.xlen);
  const int width = isa::info(format).width();
  const int shown = isa::is_fp(reg) ? architecture_.flen() : std::max(architecture_.xlen, width);
  if (isa::is_fp(reg) && isa::box(value, format, shown) != value) return hex(value, shown) + "  not NaN-boxed";
  const ieee754::Format layout{isa::info(format).exponent_width, isa::info(format).precision};
  return hex(value, shown) + "  " + ieee754::to_shortest(layout, ieee754::AnyBits(isa::low_bits(value, width)));
}

void MismatchLog::wrong_result(const Step& step, const isa::Record& record, const WrongResult& wrong) {
  if (!count()) return;
  const isa::Instruction& instruction = record.instruction;
  const Effects& shown = *step.effects;
  std::string text = wrong.value_is_wrong ? "has the wrong result" : "has the wrong flags";

  const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
  const bool is_store = instruction.kind == isa::Kind::fp_store;
  for (std::size_t i = is_store || instruction.kind == isa::Kind::fp_load ? 1 : 0; i < sources.size(); ++i) {
    if (sources[i] == 0) continue;
    const isa::FpFormat format = isa::fp_meaning(instruction.op).source_format;
    text += row(isa::register_name(sources[i]),
                register_text(sources[i], isa::takes_fp(instruction), record.operands[i], format));
  }
  if (wrong.modes != 0) {
    const std::uint64_t line = wrong.line_that_gave_mode;
    text += row("frm", listed(wrong.modes, isa::rounding_names, " or ") +
                           (line == 0 ? "" : fmt::format(", going by the results up to line {}", line)));
  }

  const int width = isa::info(instruction.format).width();
  const isa::UpperHalves halves = isa::upper_halves_of(instruction, architecture_);
  const bool gives_fp = isa::gives_fp(instruction);
  if (!writes_just(shown, instruction.rd, halves)) {
    const std::string_view rest = halves.rd != 0 ? ", not the whole pair" : "";
    text += row("log",
                shown.rd == 0 ? "writes no register" : fmt::format("writes {}{}", isa::register_name(shown.rd), rest));
  } else if (wrong.value_is_wrong && halves.rd != 0) {
    text += row("log", register_text(instruction.rd, true, pair_in(shown, instruction.rd), instruction.format));
  } else if (wrong.value_is_wrong) {
    const isa::Value value = isa::is_fp(shown.rd) ? shown.value | ~isa::low_ones(shown.value_width) : shown.value;
    text += row("log", is_store ? hex(shown.data, width)
                                : register_text(shown.rd, gives_fp,
                                                isa::low_bits(value, isa::is_fp(shown.rd) ? architecture_.flen() : 64),
                                                instruction.format));
  }
  text += row("golden", is_store ? hex(wrong.golden.value, width)
                                 : register_text(instruction.rd, gives_fp, wrong.golden.value, instruction.format));
  const bool lacks_only_extension = wrong.value_is_wrong && gives_fp && architecture_.zfinx && halves.rd == 0 &&
                                    shown.rd == instruction.rd &&
                                    isa::low_bits(shown.value ^ wrong.golden.value, width) == 0;
  if (lacks_only_extension) text += row("note", "the number is right, but Zfinx fills the bits above it with its sign");
  if (wrong.flags_are_wrong) {
    text += row("fflags before", flags_text(wrong.flags_before));
    text += row("log fflags", shown.fflags ? flags_text(*shown.fflags) : "not written");
    text += row("golden fflags", flags_text(wrong.flags_before | wrong.golden.flags));
  }
  describe(step, record, text);
}

void MismatchLog::wrong_csr(const Step& step, const isa::Record& record, std::string_view verb, isa::Value shown,
                            unsigned golden) {
  if (!count()) return;
  describe(step, record,
           fmt::format("{} the wrong value{}{}", verb, row("log", hex(shown, 8)), row("golden", hex(golden, 8))));
}

void MismatchLog::missing_trap(const Step& step, const isa::Record& record) {
  if (!count()) return;
  const bool by_encoding = record.instruction.kind == isa::Kind::fp_illegal;
  describe(step, record,
           fmt::format("did not trap, though {} is reserved", by_encoding ? "its encoding" : "the mode in frm"));
}

}  // namespace fpusim::traces
