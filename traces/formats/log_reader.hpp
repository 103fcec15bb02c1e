// The instructions of a log, one step each, whichever lines tell of them and whatever lies between.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "isa/symbols.hpp"
#include "support/line_reader.hpp"
#include "traces/formats/log_line.hpp"

namespace fpusim::traces {

struct Step {
  std::uint64_t pc = 0;
  std::uint64_t line = 0;
  std::uint64_t times = 1;           // that it ran in a row
  const Effects* effects = nullptr;  // null if the log shows no values; they last until the next step is read
  std::uint32_t word = 0;
  bool trapped = false;
  bool after_gap = false;  // instructions were left out before it
  bool cut_off = false;    // the log ends within its line, so effects may be missing
};

class LogReader {
 public:
  LogReader(LineReader lines, const isa::Architecture& architecture)
      : lines_(std::move(lines)), architecture_(architecture) {}

  // False at the end, and after Ctrl-C or SIGTERM.
  // Throws InputError at a damaged line, and if the input turns out to be no log at all.
  bool next(Step& step);

  // Call after the first step. `chosen` settles a doubt; a later line that proves otherwise is an error.
  int settle_xlen(std::optional<int> chosen);
  bool xlen_is_proved() const { return xlen_is_proved_; }
  // Whether a disassembly or a mapping symbol has done so yet.
  bool names_zcmp() const { return names_zcmp_; }

  const std::string& name() const { return lines_.name(); }
  const isa::Symbols& symbols() const { return symbols_; }
  std::vector<std::string> warnings() const;

 private:
  bool next_line();
  void stop_at_damage(std::string_view damaged);
  void check_xlen();
  void check_text();
  bool is_of_first_core();
  bool last_line_is_whole() const;
  Step begin_step();
  [[noreturn]] void fail_as_no_log() const;

  LineReader lines_;
  isa::Architecture architecture_;
  LogLine line_;
  std::optional<Step> announced_;  // by a line of `spike -l`; its commit line or its exception may follow
  std::optional<std::uint32_t> core_;
  isa::Symbols symbols_;
  std::string symbol_;  // of the next instruction
  bool after_gap_ = false;
  bool has_commits_ = false;
  bool has_steps_ = false;
  bool names_zcmp_ = false;
  int xlen_ = 0;
  bool xlen_is_proved_ = true;
  int flen_ = 0;  // as last written
  std::uint64_t lines_of_other_cores_ = 0;
  std::string cut_;  // a warning, if the log was cut off
};

}  // namespace fpusim::traces
