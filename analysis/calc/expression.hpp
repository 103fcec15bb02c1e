// Evaluates an expression such as (0.1 + 0.2) - 0.3 in one format, and keeps account of each rounding.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "testbench/vectors/values.hpp"

namespace fpusim::analysis {

struct ExpressionOptions {
  ieee754::Type format;        // of the numbers in the expression, and of its result
  ieee754::Type intermediate;  // of each operation's result: the standard's preferred width
  ieee754::Environment env{};
  bool contract = false;  // a product that is added or subtracted is not rounded first
};

struct Evaluation {
  struct Step {
    std::string formula;  // "t1 + t2"; the steps are t1, t2 and so on
    ieee754::Type type;
    testbench::Answer answer;
    testbench::Error error;  // empty if there is none, or it is not finite or cannot be measured
  };

  std::vector<Step> steps;
  testbench::Answer answer;  // with the flags of every step
};

// It has numbers as read_value takes them, + - * /, brackets, and calls of the format's functions, such as sqrt(2) or
// fma(a, b, c). Throws InputError, which points at the fault.
Evaluation evaluate_expression(std::string_view expression, const ExpressionOptions& options);

// Whole lines: the steps, then the result.
std::string describe(const Evaluation& evaluation, const ieee754::Type& format);

}  // namespace fpusim::analysis
