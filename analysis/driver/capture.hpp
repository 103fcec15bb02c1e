// Stand-ins for a simulated program's standard streams. They are files, so that the program never blocks on them.
#pragma once

#include <string>
#include <string_view>

#include "isa/program.hpp"
#include "support/console.hpp"
#include "support/descriptor.hpp"

namespace fpusim::analysis {

class Capture {
 public:
  // Throws InputError if there is no room for temporary files.
  explicit Capture(std::string_view input);

  isa::Streams streams() const { return {input_.number(), output_.number(), error_.number()}; }

  // What the program wrote, up to 64 MiB; more than that draws a warning.
  std::string output(const Console& console) const;
  std::string error_output(const Console& console) const;

 private:
  Descriptor input_;
  Descriptor output_;
  Descriptor error_;
};

}  // namespace fpusim::analysis
