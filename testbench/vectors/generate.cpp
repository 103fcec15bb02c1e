#include "testbench/vectors/generate.hpp"

#include <fmt/core.h>

#include "support/error.hpp"
#include "testbench/stimulus/stimulus.hpp"
#include "testbench/vectors/engine.hpp"
#include "testbench/vectors/testfloat.hpp"

namespace fpusim::testbench {

std::uint64_t generate_vectors(const Setting& setting, const GenerateOptions& options, OutputFile& output,
                               Coverage* coverage) {
  const ieee754::Operation& operation = setting.operation;
  const std::optional<std::uint64_t> count = options.exhaustive ? input_count(operation) : options.count;
  if (!count) {
    throw InputError(fmt::format("{} has too many inputs for --exhaustive: its operands may have {} bits between them",
                                 operation.name(), max_exhaustive_bits));
  }
  const TestFloatLines lines(operation);
  Stimulus stimulus(operation, options.seed);
  std::string line;
  for (std::uint64_t index = 0; index < *count; ++index) {
    const ieee754::Operands operands = options.exhaustive ? input_at(operation, index) : stimulus.next();
    line.clear();
    lines.write(line, operands, golden_answer(setting, operands));
    output.write(line);
    if (coverage != nullptr) coverage->sample(operands, setting.env.rounding);
  }
  return *count;
}

}  // namespace fpusim::testbench
