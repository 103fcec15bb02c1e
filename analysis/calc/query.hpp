// Answers what is typed after `fpusim calc`: an operation and its values, a reduction, an expression or a format.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "support/json.hpp"
#include "testbench/vectors/engine.hpp"

namespace fpusim::analysis {

struct CalcQuery {
  std::vector<std::string> words;
  ieee754::Environment env{};

  // For one operation. The two functions are called only then, since an engine may take long to build.
  bool exact = false;
  ieee754::Flags traps = ieee754::flag::none;
  bool explain = false;  // show what each stage of the design does
  bool engine_is_golden = true;
  std::function<pipeline::Design()> load_design;
  std::function<std::unique_ptr<testbench::VectorEngine>(const pipeline::Design&)> make_engine;

  // For an expression.
  std::string format;  // f64 if neither this nor the first word names one
  std::string intermediate;
  bool contract = false;
};

struct CalcReply {
  std::string text;
  Json json = Json::object();
  bool agrees = true;  // false if the stages that were explained differ from the golden library
};

// Throws InputError.
CalcReply reply_to(const CalcQuery& query);

}  // namespace fpusim::analysis
