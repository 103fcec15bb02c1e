// Writes vectors with the golden library's answers, as TestFloat's lines.
#pragma once

#include <cstdint>

#include "support/output_file.hpp"
#include "testbench/coverage/coverage.hpp"
#include "testbench/vectors/names.hpp"

namespace fpusim::testbench {

struct GenerateOptions {
  std::uint64_t count = 0;
  std::uint64_t seed = 1;
  bool exhaustive = false;  // every input instead; throws InputError if there are too many
};

// Returns how many it wrote. `coverage`, if given, samples each.
std::uint64_t generate_vectors(const Setting& setting, const GenerateOptions& options, OutputFile& output,
                               Coverage* coverage = nullptr);

}  // namespace fpusim::testbench
