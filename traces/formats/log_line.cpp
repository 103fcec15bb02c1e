#include "traces/formats/log_line.hpp"

#include <algorithm>
#include <utility>

#include "isa/csr.hpp"
#include "support/text.hpp"
#include "traces/formats/log_damage.hpp"
#include "traces/formats/log_scanner.hpp"

namespace fpusim::traces {
namespace {

using scanning::hex_digits_at;
using scanning::is_digit;
using scanning::Scanner;

bool read_register(Scanner& in, isa::Register first, Effects& effects) {
  std::uint64_t number = 0;
  isa::Value value = 0;
  if (!in.decimal(number) || number >= 32) return false;
  const int width = in.hex(value);
  if (width != 32 && width != 64 && (width != 128 || !isa::is_fp(first))) return false;
  if (first + number == 0) return true;
  if (effects.rd != 0) {
    effects.also_written |= std::uint64_t{1} << effects.rd;
    if (!isa::is_fp(effects.rd)) effects.other_values[effects.rd] = static_cast<std::uint64_t>(effects.value);
  }
  effects.rd = static_cast<isa::Register>(first + number);
  effects.value = value;
  effects.value_width = static_cast<std::uint8_t>(width);
  return true;
}

bool read_csr(Scanner& in, Effects& effects) {
  std::uint64_t number = 0;
  std::uint64_t value = 0;
  if (!in.decimal(number)) return false;
  if (!in.take("_fflags ") && in.peek() == '_') in.skip_word();
  const int width = in.hex(value);
  if (width != 32 && width != 64) return false;
  effects.csr_width = static_cast<std::uint8_t>(width);
  if (number == isa::csr::fflags || number == isa::csr::fcsr) effects.fflags = value & isa::fflags_mask;
  if (number == isa::csr::frm) effects.frm = value & 7;
  if (number == isa::csr::fcsr) effects.frm = value >> isa::frm_shift & 7;
  return true;
}

// Spike logs a store of 128 bits as two of 64, and a core may split a wide or misaligned store in either order.
[[gnu::cold, gnu::noinline]] bool join_store(std::uint64_t address, isa::Value data, int width, Effects& effects) {
  if (effects.data_width + width > 128) return false;
  if (address == effects.address + effects.data_width / 8) {
    effects.data |= data << effects.data_width;
  } else if (address + width / 8 == effects.address) {
    effects.data = effects.data << width | data;
    effects.address = address;
  } else {
    return false;
  }
  effects.data_width = static_cast<std::uint8_t>(effects.data_width + width);
  return true;
}

bool read_access(Scanner& in, Effects& effects) {
  const bool has_0x = in.at_0x();
  std::uint64_t address = 0;
  if (in.hex(address) == 0) return false;
  if (!std::exchange(effects.has_address, true)) effects.address = address;
  if (in.at_end()) return true;
  // After an address with 0x, a few bare digits are the name of a field, such as f1.
  if (!in.at_0x() && hex_digits_at(in.rest().data()).count < (has_0x ? 8 : 1)) return true;
  isa::Value data = 0;
  const int width = in.hex(data);
  if (width == 0) return false;
  if (effects.data_width != 0 && join_store(address, data, width, effects)) return true;
  effects.address = address;
  effects.data = data;
  effects.data_width = static_cast<std::uint8_t>(std::min(width, 128));
  return true;
}

// "e64 m1 l4 v8  0x...", as Spike logs a vector instruction. Replay has no use for it.
bool skip_vector_field(Scanner& in) {
  const bool is_register = in.take("v");
  std::uint64_t ignored = 0;
  if (!is_register && !in.take("e") && !in.take("mf") && !in.take("m") && !in.take("l")) return false;
  return in.decimal(ignored) && (!is_register || in.hex(ignored) != 0);
}

bool read_effect(Scanner& in, Effects& effects) {
  if (const bool is_fp = in.take("f"); is_fp || in.take("x")) {
    return read_register(in, is_fp ? isa::first_fp_register : 0, effects);
  }
  if (in.take("c")) return read_csr(in, effects);
  if (in.take("mem")) return read_access(in, effects);
  return skip_vector_field(in);
}

bool read_instruction(Scanner& in, LogLine& line) {
  const int pc_width = in.hex(line.pc);
  line.pc_width = static_cast<std::uint8_t>(pc_width);
  std::uint64_t word = 0;
  if ((pc_width != 32 && pc_width != 64) || !in.take("(")) return false;
  const int word_width = in.hex(word);
  line.word = static_cast<std::uint32_t>(word);
  return word_width >= 8 * isa::length_of(line.word) && word == line.word && in.take(")");
}

LogLine::Type read_event(Scanner& in, LogLine& line) {
  using enum LogLine::Type;
  line.text = in.rest();
  line.ends_early = true;  // an event has no value to check, so one that is damaged can hide no fault
  if (in.take(">>>>")) {
    line.text = trim(in.rest());
    return symbol;
  }
  if (in.take("Executed")) return in.decimal(line.count) && in.take("times") ? repeat : damaged;
  const std::size_t epc = in.rest().find(", epc");
  if (epc == std::string_view::npos || !in.rest().starts_with("exception")) return other;
  Scanner after(in.rest().substr(epc + std::string_view(", epc").size()));
  in.skip_word();
  line.text = in.rest().substr(0, in.rest().find(','));
  return after.hex(line.pc) != 0 ? exception : damaged;
}

// Without 0x, only the bracket that follows tells a pc from a word such as "exception".
[[gnu::cold, gnu::noinline]] bool starts_with_bare_pc(std::string_view text) {
  const int digits = hex_digits_at(text.data()).count;
  return digits >= 8 && trim(text.substr(digits)).starts_with('(');
}

// Whether text that could not be read has a pc and an instruction's word, and so is no program's output.
[[gnu::cold, gnu::noinline]] bool has_pc_and_word(std::string_view text) {
  const std::size_t word = text.find(" (0x");
  const std::size_t pc = word == std::string_view::npos ? word : text.rfind("0x", word);
  return pc != std::string_view::npos && word - pc >= 8;
}

LogLine::Type read_line(std::string_view text, LogLine& line) {
  using enum LogLine::Type;
  Scanner in(text);
  std::uint64_t core = 0;
  const bool is_usual = in.take("core   0: ");
  const bool has_core = is_usual || in.take("core");
  if (has_core && !is_usual) {
    in.take("INTERRUPT");  // CVA6 marks the first instruction of a handler
    if (!in.decimal(core) || !in.take(":")) return other;
  }
  line.core = static_cast<std::uint32_t>(core);

  const bool has_privilege = is_digit(in.peek()) && (in.peek(1) == ' ' || in.peek(1) == '\t');
  if (has_privilege) in.skip(2);
  if (!has_core && !has_privilege) return other;
  if (!in.at_0x() && !starts_with_bare_pc(in.rest())) {
    Scanner event = in;  // a copy, so that the scanner of the common lines can live in registers
    return has_core ? read_event(event, line) : other;
  }

  line.text = in.rest();
  if (!read_instruction(in, line)) {
    line.ends_early = in.at_end();
    return has_core || has_pc_and_word(text) ? damaged : other;
  }
  line.text = in.rest();
  if (!has_privilege) return disassembly;
  static_cast<MainEffects&>(line.effects) = {};
  while (!in.at_end()) {
    line.text = in.rest();
    if (read_effect(in, line.effects)) continue;
    // The starts of "mem" and of a store's "0x" are no fields, so the scanner stops before their ends.
    line.ends_early = in.at_end() || line.text == "me" || line.text == "0";
    return line.text.starts_with('#') || line.text.starts_with("//") ? commit : damaged;
  }
  return commit;
}

// The space tells it from a program's '#' that has run into a line of the log.
[[gnu::cold, gnu::noinline]] bool is_comment(std::string_view text) {
  const std::string_view first_word = trim(text).substr(0, trim(text).find_first_of(" \t"));
  return first_word == "#" || first_word == "//";
}

// Output with no line ending of its own runs into the next line of the log. Where that line starts, if it is so.
[[gnu::cold, gnu::noinline]] std::size_t start_of_logged_part(std::string_view text) {
  if (const std::size_t core = text.rfind("core "); core != std::string_view::npos) return core;
  const std::size_t word = text.find(" (0x");
  const std::size_t pc = word == std::string_view::npos || word == 0 ? word : text.rfind(" 0x", word - 1);
  const std::size_t digits = word - pc - std::string_view(" 0x").size();
  return pc != std::string_view::npos && pc > 0 && (digits == 8 || digits == 16) ? pc - 1 : 0;
}

}  // namespace

[[gnu::flatten]] void parse_line(std::string_view text, LogLine& line) {
  for (std::size_t start = 0;; text.remove_prefix(start)) {
    line.type = read_line(text, line);
    if (line.type != LogLine::Type::other || is_comment(text)) return;
    start = start_of_logged_part(text);
    if (start == 0) break;
  }
  // Text copied from a web page may have no-break spaces.
  const bool has_other_spaces = text.find("\u00a0(0x") != std::string_view::npos;
  if ((text.starts_with("core") && (has_pc_and_word(text) || has_other_spaces)) || is_shaped_like_commit(text)) {
    line.type = LogLine::Type::damaged;
    line.ends_early = false;
    line.text = text;
  }
}

}  // namespace fpusim::traces
