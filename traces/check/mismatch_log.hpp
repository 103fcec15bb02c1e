// Counts the lines of a log that are wrong, and puts the first few into words.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "isa/fp_execute.hpp"
#include "isa/zfinx.hpp"
#include "traces/check/findings.hpp"
#include "traces/check/known_fcsr.hpp"
#include "traces/formats/log_reader.hpp"

namespace fpusim::traces {

// Whether a line writes the register that it should, or both of the pair, in either order.
inline bool writes_just(const Effects& effects, isa::Register rd, const isa::UpperHalves& halves) {
  return halves.rd == 0 ? effects.rd == rd : effects.writes(rd) && effects.writes(halves.rd);
}

// Of such a pair.
inline std::uint64_t pair_in(const Effects& effects, isa::Register rd) {
  return effects.integer(rd + 1) << 32 | (effects.integer(rd) & 0xffffffff);
}

struct WrongResult {
  isa::FpResult golden;
  bool value_is_wrong;
  bool flags_are_wrong;
  std::uint8_t flags_before;
  Modes modes;                        // that frm may have held, if it mattered
  std::uint64_t line_that_gave_mode;  // 0 unless frm was inferred
};

class MismatchLog {
 public:
  MismatchLog(const isa::Architecture& architecture, std::string log_name, Findings& findings)
      : architecture_(architecture), log_name_(std::move(log_name)), findings_(findings) {}

  void on_mismatch(MismatchListener listener) { listener_ = std::move(listener); }

  void wrong_result(const Step& step, const isa::Record& record, const WrongResult& wrong);
  void wrong_csr(const Step& step, const isa::Record& record, std::string_view verb, isa::Value shown, unsigned golden);
  void missing_trap(const Step& step, const isa::Record& record);

 private:
  bool count();
  void describe(const Step& step, const isa::Record& record, std::string_view fault);
  std::string register_text(isa::Register reg, bool holds_fp, isa::Value value, isa::FpFormat format) const;

  isa::Architecture architecture_;
  std::string log_name_;
  Findings& findings_;
  MismatchListener listener_;
};

}  // namespace fpusim::traces
