// The text of `fpusim calc`: one operation, its way through the stages, or a format.
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ieee754/recommended/reduction.hpp"
#include "pipeline/stages/evaluate.hpp"
#include "testbench/vectors/engine.hpp"

namespace fpusim::analysis {

struct Calculation {
  ieee754::Operands operands{};
  testbench::Answer answer;
  std::string text;
};

// An operand that must be rounded to fit is rounded to nearest, as a compiler would, and the text says so.
// Throws InputError.
Calculation calculate(const testbench::Setting& setting, std::span<const std::string> values,
                      testbench::VectorEngine& engine);

struct Reduced {
  testbench::Answer answer;
  std::int64_t scale = 0;
  std::string text;
};

// The values of two vectors come in pairs: p1 q1 p2 q2. Throws InputError.
Reduced reduce(const ieee754::recommended::Reduction& reduction, std::span<const std::string> values,
               const ieee754::Environment& env);

// Lines that give a value's bits, fields and exact value.
std::string describe_value(std::string_view label, const ieee754::Type& type, const ieee754::AnyBits& bits);

struct Explanation {
  std::string instruction;
  std::vector<pipeline::StageOutput> stages;
  bool agrees = false;  // with the golden library
  std::string text;
};

// Throws InputError if the design has no instruction or mode for the setting.
Explanation explain_stages(testbench::Setting setting, const ieee754::Operands& operands,
                           const pipeline::Design& design);

// A property of a format, such as its precision.
struct Property {
  std::string name;  // "smallest_normal"
  std::string value;
  bool is_count = false;
};

std::vector<Property> properties_of(const ieee754::Type& format);

// The formats and the functions that names are made of, as whole lines.
std::string list_operations();

}  // namespace fpusim::analysis
