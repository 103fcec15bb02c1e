#include "cli/vectors_options.hpp"

#include <algorithm>

#include "analysis/driver/cell_library.hpp"
#include "analysis/driver/exception_trap.hpp"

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
  command.option("--round MODE", rounding,
                 "Rounding: rne (the default), rtz, rdn, rup, rmm or rod, or a name of TestFloat's");
  command.choice("--tininess", tininess, {"before", "after"},
                 "Detect underflow before or after rounding; by default as --profile does");
  command.flag("--exact", exact, "Let rounding to an integer raise inexact");
  command.choice("--profile", profile, testbench::profile_names(),
                 "Follow this ISA's rules for NaNs and invalid conversions");
  command.choice("--precision", x87_precision, x87_precisions, "Round extF80 results as x87 precision control does");
  command.flag("--ftz", flush_to_zero, "Flush tiny results to zero");
  command.flag("--daz", denormals_are_zero, "Read subnormal operands as zero");
  command.flag("--default-nan", default_nan, "Make every NaN result the default NaN, whatever the operands' payloads");
  command.option("--trap LIST", trap_lists,
                 "Enable these traps as in IEEE 754-1985: overflow and underflow then wrap the exponent");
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
                 "Compute with the library, the C++ stages, the RTL or its gates");
  design.declare(command);
  declare_library(command, library);
}

void EngineOptions::warn_of_unused_design() const {
  if (name != "golden" || (design.config.empty() && design.settings.empty())) return;
  warn("--config and --set have no effect on the golden library; --engine stages or rtl computes with the design");
}

std::unique_ptr<testbench::VectorEngine> EngineOptions::make(const pipeline::Design& loaded) const {
  if (name != "netlist") analysis::refuse_library_without(library, "--engine netlist");
  return testbench::make_vector_engine(name, loaded, analysis::choose_rtl(name == "netlist", library, console(stderr)));
}

}  // namespace fpusim::cli
