#pragma once

#include <stdexcept>

namespace fpusim {

// Bad usage or input, or a tool or file that the user must see to: exit status 2.
// The message is whole, with the file, the line and the cause: "fast.toml:3: fma.latency must be from 1 to 16".
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace fpusim
