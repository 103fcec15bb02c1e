#include "cli/vectors_options.hpp"

#include <algorithm>

#include "analysis/driver/exception_trap.hpp"
#include "ieee754/text.hpp"
#include "testbench/vectors/values.hpp"

namespace fpusim::cli {
namespace {

// Indexed by X87Precision.
const std::vector<std::string> x87_precisions{"80", "64", "32"};

template <class Enum>
Enum numbered(const std::vector<std::string>& names, const std::string& name) {
  return static_cast<Enum>(std::ranges::find(names, name) - names.begin());
}

}  // namespace

void ArithmeticOptions::declare(Command& command) {
  command.group("Arithmetic");
  command.option("--round MODE", rounding, "rne (the default), rtz, rdn, rup, rmm or rod, or TestFloat's name");
  command.choice("--tininess", tininess, {"before", "after"},
                 "When underflow is detected; by default as the profile has it");
  command.flag("--exact", exact, "Rounding to an integer raises inexact");
  command.choice("--profile", profile, testbench::profile_names(), "Whose NaNs and invalid conversions");
  command.choice("--precision", x87_precision, x87_precisions, "Round extF80 arithmetic as this wide a format");
  command.flag("--ftz", flush_to_zero, "Flush tiny results to zero");
  command.flag("--daz", denormals_are_zero, "Read subnormal operands as zero");
  command.flag("--default-nan", default_nan, "Propagate no NaN's payload");
  command.option("--trap LIST", trap_lists, "IEEE 754-1985's enabled traps: overflow,underflow wrap the exponent");
}

ieee754::Environment ArithmeticOptions::environment() const {
  using ieee754::Tininess;
  const Tininess chosen = tininess == "before" ? Tininess::before_rounding : Tininess::after_rounding;
  return {.rounding = testbench::rounding_named(rounding.empty() ? "rne" : rounding),
          .profile = numbered<ieee754::Profile>(testbench::profile_names(), profile),
          .tininess = tininess.empty() ? Tininess::of_profile : chosen,
          .x87_precision = numbered<ieee754::X87Precision>(x87_precisions, x87_precision),
          .flush_to_zero = flush_to_zero,
          .denormals_are_zero = denormals_are_zero,
          .default_nan = default_nan};
}

ieee754::Flags ArithmeticOptions::traps() const {
  return analysis::parse_exceptions(trap_lists);
}

testbench::Setting ArithmeticOptions::setting(const std::string& operation) const {
  return {testbench::operation_named(operation), environment(), exact, traps()};
}

void EngineOptions::declare(Command& command) {
  command.group("Design");
  command.choice("--engine", name, {"golden", "stages", "rtl", "netlist"},
                 "What computes; netlist is the gates that synth maps");
  design.declare(command);
  library.declare(command);
}

void EngineOptions::warn_of_unused_design() const {
  if (name != "golden" || (design.config.empty() && design.settings.empty())) return;
  warn("--config and --set have no effect on the golden library; --engine stages or rtl computes with the design");
}

std::unique_ptr<testbench::VectorEngine> EngineOptions::make(const pipeline::Design& loaded) const {
  if (name != "netlist") library.refuse_without("--engine netlist");
  return testbench::make_vector_engine(name, loaded, choose_rtl(name == "netlist", library));
}

Json to_json(const ieee754::Type& type, const testbench::Answer& answer) {
  Json flags = Json::array();
  for (const std::string_view name : testbench::flag_names(answer.flags)) flags.push(name);
  return {{"bits", ieee754::hex_digits(answer.value, type.width)},
          {"value", testbench::show_value(type, answer.value)},
          {"flags", flags}};
}

}  // namespace fpusim::cli
