// Where the words of a command go. The work lives in libraries, and only their caller knows where to print.
#pragma once

#include <functional>
#include <string_view>

namespace fpusim {

struct Console {
  using Sink = std::function<void(std::string_view)>;

  Sink print;  // part of the report, as whole lines with their line ends
  Sink tell;   // news of the work, such as "Compiling the RTL", with no line end
  Sink warn;   // a warning, with no line end
};

}  // namespace fpusim
