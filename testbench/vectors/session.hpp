// The jobs of `fpusim vectors` from end to end: each prints its report and returns it as JSON. All throw InputError.
#pragma once

#include <string>
#include <vector>

#include "support/console.hpp"
#include "support/json.hpp"
#include "testbench/vectors/check.hpp"
#include "testbench/vectors/generate.hpp"

namespace fpusim::testbench {

struct CheckedFiles {
  CheckReport report;
  Json json;
};

// Prints the first mismatches as they are found. It sets `options.show` itself.
CheckedFiles check_vector_files(const std::vector<std::string>& files, CheckOptions options, VectorEngine& engine,
                                const Console& console);

// The path "-" is standard output. Only the coverage, if it is wanted, is printed.
Json write_vector_file(const std::string& path, const Setting& setting, const GenerateOptions& options,
                       bool with_coverage, const Console& console);

// The members "bits", "value" and "flags".
Json to_json(const ieee754::Type& type, const Answer& answer);

}  // namespace fpusim::testbench
