// Writes the generated SystemVerilog for the default design into a folder: generate_rtl FOLDER
#include <cstdio>
#include <exception>

#include "pipeline/design/package.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"

int main(int count, char** words) try {
  using namespace fpusim::pipeline;
  if (count != 2) throw fpusim::InputError("usage: generate_rtl FOLDER");
  const std::filesystem::path folder = words[1];
  fpusim::write_file(folder / package_file_name, package_text());
  fpusim::write_file(folder / parameters_file_name, parameters_text({}));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
