#include "traces/formats/log_xlen.hpp"

#include <chrono>
#include <cstdint>

namespace fpusim::traces {
namespace {

constexpr std::size_t xlen_lookahead = std::size_t{1} << 16;
// A mismatch among the first lines of a pipe must not wait for lines that may be long in coming.
constexpr std::chrono::milliseconds xlen_patience{500};

bool shows_instruction(const LogLine& line) {
  return line.type == LogLine::Type::commit || line.type == LogLine::Type::disassembly;
}

bool writes_integer(const LogLine& line) {
  return line.type == LogLine::Type::commit && line.effects.rd != 0 && !isa::is_fp(line.effects.rd);
}

bool is_sign_extended(std::uint64_t pc) {
  return pc >> 31 == ~std::uint64_t{0} >> 31;
}

// c.flw, c.fsw, c.flwsp, c.fswsp and c.jal in RV32 are c.ld, c.sd, c.ldsp, c.sdsp and c.addiw in RV64.
std::optional<int> xlen_of_shared_encoding(const LogLine& line, const isa::Instruction& as_32) {
  if (line.type == LogLine::Type::commit) return isa::is_fp(line.effects.rd) ? std::optional{32} : std::nullopt;
  std::string_view mnemonic = line.text;
  if (mnemonic.starts_with("c.")) mnemonic.remove_prefix(2);
  if (mnemonic.starts_with(as_32.kind == isa::Kind::jump ? "jal" : "f")) return 32;
  for (const std::string_view wide : {"ld", "sd", "addiw", "sext.w"}) {
    if (mnemonic.starts_with(wide)) return 64;
  }
  return std::nullopt;
}

// Calls `visit` with the first line and each that follows within reach, until it returns false.
void look_ahead(const LogLine& first, LineReader& lines, const auto& visit) try {
  if (!visit(first)) return;
  LogLine line;
  for (std::size_t start = 0, end = 0; end < xlen_lookahead; ++end) {
    const std::string_view text = lines.peek(end + 1, xlen_patience);
    if (text.size() <= end) return;
    if (text[end] != '\n' && text[end] != '\r') continue;
    parse_line(text.substr(start, end - start), line);
    start = end + 1;
    if (shows_instruction(line) && !visit(line)) return;
  }
} catch (const TruncatedInput&) {
  // It is thrown again when the reading gets there.
}

}  // namespace

std::optional<int> xlen_proved_by(const LogLine& line) {
  if (!shows_instruction(line) || line.pc_width != 64) return std::nullopt;
  if (writes_integer(line)) return line.effects.value_width;
  if (line.pc >> 32 != 0 && !is_sign_extended(line.pc)) return 64;
  const isa::Instruction as_32 = isa::decode(line.word, {.xlen = 32, .q = true});
  const isa::Instruction as_64 = isa::decode(line.word, {.xlen = 64, .q = true});
  if (as_32.op == as_64.op) return std::nullopt;
  if (as_32.op != isa::Op{} && isa::length_of(line.word) == 2) return xlen_of_shared_encoding(line, as_32);
  const bool is_refused = line.type == LogLine::Type::disassembly && line.text.starts_with("unknown");
  return as_32.op == isa::Op{} && !is_refused ? std::optional{64} : std::nullopt;
}

LogXlen find_xlen(const LogLine& first, LineReader& lines, std::optional<int> chosen) {
  if (first.pc_width == 32) {
    // Only integer registers that are wider than the pc leave a doubt.
    bool has_wide_integers = false;
    look_ahead(first, lines, [&](const LogLine& line) {
      has_wide_integers = writes_integer(line) && line.effects.value_width == 64;
      return chosen == 64 && !writes_integer(line);
    });
    return {has_wide_integers ? chosen.value_or(32) : 32, !has_wide_integers};
  }
  LogXlen found{chosen.value_or(64), false};
  look_ahead(first, lines, [&](const LogLine& line) {
    // An RV64 kernel may run at such an address too, but not for long without an instruction that RV32 lacks.
    if (is_sign_extended(line.pc)) found.xlen = chosen.value_or(32);
    if (const std::optional<int> proved = xlen_proved_by(line)) found = {*proved, true};
    return !found.is_proved;
  });
  return found;
}

}  // namespace fpusim::traces
