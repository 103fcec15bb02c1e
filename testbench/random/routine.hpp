// A small program that is laid out at addresses and then run: see routines.cpp.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "isa/architecture.hpp"

namespace fpusim::testbench {

struct Routine {
  struct Step {
    std::uint32_t word;
    // What the instruction gives each time it runs; for a branch, whether it is taken. If empty, anything will do.
    std::function<isa::Value()> data;
  };

  // While it is laid out.
  std::uint64_t pc = 0;
  std::map<std::uint64_t, Step> steps{};
  std::vector<std::uint64_t> functions{};
  bool may_call = false;

  // While it runs.
  std::size_t most_records = 0;  // after so many, no loop repeats
  std::vector<std::uint64_t> returns{};
  std::uint64_t last_store = 0;
};

}  // namespace fpusim::testbench
