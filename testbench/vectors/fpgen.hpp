// The lines of IBM's FPgen test suite: operation, mode, any enabled traps, operands, result, flags.
//
//   b32+ =0 x -1.662752P62 +1.518000P50 -> -1.661A3AP62
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "testbench/vectors/lines.hpp"
#include "testbench/vectors/names.hpp"
#include "testbench/vectors/vector.hpp"

namespace fpusim::testbench {

// By its name or its first lines. Nothing is consumed.
bool is_fpgen(LineReader& reader);

class FpgenLines {
 public:
  struct Case {
    std::optional<Setting> setting;  // unless the line cannot be judged
    std::string why_not;
    Vector vector;
  };

  // Each line sets the mode and the traps of `env`, and tininess is before rounding.
  FpgenLines(LineReader& reader, const ieee754::Environment& env) : reader_(reader), env_(env) {}

  // Nothing at the end. Throws InputError.
  std::optional<Case> next();

 private:
  Case parse(std::string_view line);
  const std::optional<ieee754::Operation>& operation_for(std::string_view word);
  [[noreturn]] void fail(const std::string& cause) const { fail_as_malformed(reader_, cause); }
  void read_result(const ieee754::Type& type, std::string_view word, Vector& vector) const;
  ieee754::AnyBits read_operand(const ieee754::Type& type, std::string_view word) const;

  LineReader& reader_;
  ieee754::Environment env_;
  bool in_heading_ = true;
  std::map<std::string, std::optional<ieee754::Operation>, std::less<>> operations_;
};

// Where the suite is known to depart from IEEE 754-2019.
struct Departure {
  std::string_view description;
  ieee754::Flags flag;  // the one that it has wrong
};

// The departure that explains why a line's flags are not those of the golden library, if any does.
std::optional<Departure> known_departure(const Setting& setting, const Vector& vector, ieee754::Flags right_flags);

}  // namespace fpusim::testbench
