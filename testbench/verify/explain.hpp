// Names the kind of a wrong result. Mismatches with one cause should get one name, and the name must be true.
#pragma once

#include <string>

#include "testbench/verify/judge.hpp"

namespace fpusim::testbench::verify {

struct Kind {
  std::string title;     // "underflow missing when the result rounds up to the smallest normal"
  std::string advice{};  // where to look, or how to declare it as meant

  bool operator==(const Kind&) const = default;
};

// The judge must not accept the response.
Kind explain(const Judge& judge, const Step& step, const Response& response);

}  // namespace fpusim::testbench::verify
