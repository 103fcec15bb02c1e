#include "traces/formats/log_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/interrupt.hpp"
#include "support/text.hpp"
#include "traces/formats/log_damage.hpp"
#include "traces/formats/log_xlen.hpp"
#include "traces/formats/reused_encodings.hpp"

namespace fpusim::traces {
namespace {

using Type = LogLine::Type;

// Far more than any banner, yet an endless stream of something else is soon refused.
constexpr std::uint64_t most_lines_before_first_step = 1'000'000;
constexpr std::uint64_t most_lines_after_cut = 100;

// Mapping symbols ($x, $d) and the assembler's own labels name no function.
bool names_code(std::string_view symbol) {
  return !symbol.empty() && !symbol.starts_with('$') && !symbol.starts_with(".L");
}

std::string cut_off_at(std::string_view where) {
  return fmt::format("{}: the last line is cut off, and was left out", where);
}

}  // namespace

bool LogReader::next(Step& step) {
  while (next_line()) {
    switch (line_.type) {
      case Type::commit:
        has_commits_ = true;
        step = begin_step();
        step.effects = &line_.effects;
        if (isa::is_fp(line_.effects.rd)) flen_ = line_.effects.value_width;
        if (announced_) step.after_gap |= std::exchange(announced_, std::nullopt)->after_gap;
        return true;
      case Type::disassembly:
        check_text();
        if (const std::optional<Step> previous = std::exchange(announced_, begin_step())) {
          step = *previous;
          return true;
        }
        break;
      case Type::exception:
        if (!announced_ || announced_->pc != line_.pc || line_.text.starts_with("interrupt")) break;
        step = *std::exchange(announced_, std::nullopt);
        step.trapped = true;
        return true;
      case Type::repeat:
        if (announced_) announced_->times = std::max<std::uint64_t>(line_.count, 1);
        break;
      case Type::symbol:
        check_text();
        after_gap_ |= line_.text == gap_marker;
        if (names_code(line_.text)) symbol_ = line_.text;
        break;
      default: break;
    }
  }
  if (!has_steps_) fail_as_no_log();
  // Where instructions have commit lines, one without had not finished when the log ended.
  if (!announced_ || has_commits_) return false;
  step = *std::exchange(announced_, std::nullopt);
  return true;
}

// Leaves in line_ the next line that matters.
[[gnu::always_inline]] inline bool LogReader::next_line() try {
  for (std::string_view text; lines_.next(text);) {
    parse_line(text, line_);
    if (line_.type == Type::other) {
      if (!has_steps_ && lines_.line_number() > most_lines_before_first_step) fail_as_no_log();
      if (!lines_.cut_off() || !text.starts_with(std::string_view("core").substr(0, text.size()))) continue;
    }
    if (line_.type == Type::damaged) {
      stop_at_damage(text);
      return false;
    }
    if (lines_.cut_off() && !last_line_is_whole()) {
      cut_ = cut_off_at(lines_.where());
      return false;
    }
    if (!is_of_first_core()) continue;
    if (!xlen_is_proved_) check_xlen();
    return true;
  }
  return false;
} catch (const TruncatedInput& error) {
  if (!has_steps_) throw;
  cut_ = fmt::format("{}; it was replayed up to line {}", error.what(), lines_.line_number());
  return false;
} catch (const Interrupted&) {
  if (!has_steps_) throw;
  return false;  // so that the lines already read are timed
}

// A line that was cut off may yet have an ending, and other text after it: an editor's, or a shell's "Killed".
[[gnu::cold, gnu::noinline]] void LogReader::stop_at_damage(std::string_view damaged) {
  const std::string where = lines_.where();
  const std::string cause =
      fmt::format("this line of the log {} at '{}'",
                  has_unknown_bits(line_.text) ? "has unknown bits (x or z)" : "is damaged", printable(line_.text, 60));
  const std::uint64_t last_line = lines_.line_number() + most_lines_after_cut;
  bool is_cut = (has_steps_ || lines_.cut_off()) && is_cut_short(damaged);
  for (std::string_view text; is_cut && lines_.next(text);) {
    parse_line(text, line_);
    is_cut = line_.type == Type::other && lines_.line_number() <= last_line;
  }
  if (!is_cut) throw InputError(fmt::format("{}: {}", where, cause));
  cut_ = cut_off_at(where);
}

bool LogReader::is_of_first_core() {
  if (!core_) core_ = line_.core;
  if (line_.core == *core_) return true;
  ++lines_of_other_cores_;
  return false;
}

// Editors drop the last line ending, so its absence proves nothing. But half a number looks like a narrower one.
bool LogReader::last_line_is_whole() const {
  if (line_.type != Type::commit) return line_.type != Type::other;
  const Effects& effects = line_.effects;
  const int width = isa::is_fp(effects.rd) ? (flen_ != 0 ? flen_ : 64) : xlen_;
  return (effects.rd == 0 || effects.value_width >= width) && (effects.csr_width == 0 || effects.csr_width >= xlen_);
}

[[gnu::always_inline]] inline Step LogReader::begin_step() {
  has_steps_ = true;
  if (!symbol_.empty()) {
    symbols_.add(symbol_, line_.pc);
    symbol_.clear();
  }
  return {.pc = line_.pc,
          .line = lines_.line_number(),
          .word = line_.word,
          .after_gap = std::exchange(after_gap_, false),
          .cut_off = lines_.cut_off()};
}

int LogReader::settle_xlen(std::optional<int> chosen) {
  const LogXlen found = find_xlen(line_, lines_, chosen);
  xlen_is_proved_ = found.is_proved;
  return xlen_ = found.xlen;
}

[[gnu::cold, gnu::noinline]] void LogReader::check_xlen() {
  const std::optional<int> proved = xlen_proved_by(line_);
  if (!proved) return;
  if (*proved != xlen_) {
    lines_.fail(fmt::format("this line is of RV{0}, but the log was taken for RV{1}; give --set host.xlen={0}", *proved,
                            xlen_));
  }
  xlen_is_proved_ = true;
}

void LogReader::check_text() {
  const NamedIsa named = isa_in_text(line_, architecture_);
  if (!named.conflict.empty())
    lines_.fail(fmt::format("the log has '{}': {}", printable(trim(line_.text)), named.conflict));
  names_zcmp_ |= named.has_zcmp;
}

std::vector<std::string> LogReader::warnings() const {
  std::vector<std::string> warnings;
  if (!cut_.empty()) warnings.push_back(cut_);
  if (lines_of_other_cores_ > 0) {
    warnings.push_back(fmt::format("{}: only core {} was replayed; that leaves out {} of other cores", name(),
                                   core_.value_or(0), counted(lines_of_other_cores_, "line")));
  }
  return warnings;
}

void LogReader::fail_as_no_log() const {
  if (lines_.line_number() == 0) throw InputError(fmt::format("{}: it is empty", name()));
  if (lines_.line_number() > most_lines_before_first_step) {
    throw InputError(fmt::format(
        "{}: no line of a log is among its first {}, which is the limit; if one follows, take out the text before it",
        name(), counted(most_lines_before_first_step, "line")));
  }
  if (!cut_.empty()) throw InputError(fmt::format("{}: the log is cut off before its first instruction", name()));
  throw InputError(
      fmt::format("{}: not an ELF, a .c, .s or .S file, or a Spike log: no line is like "
                  "'core   0: 3 0x80000000 (0x00000297) x5  0x80000000'",
                  name()));
}

}  // namespace fpusim::traces
