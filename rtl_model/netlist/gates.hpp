// Simulates a netlist of AND gates, inverters and flip-flops, from an ASCII AIGER file with symbols.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "rtl_model/verilator/model/interface.hpp"

namespace fpusim::rtl {

// 64 independent copies, each with random state. A copy is one bit of every word, so if all of their inputs are set
// before any is evaluated, they take the time of one. Every flip-flop is on the rising edge of the pin `clock`; the
// outputs follow at the first evaluation with that pin low. Throws InputError.
std::vector<std::unique_ptr<ModelInterface>> power_on_gates(const std::filesystem::path& aiger,
                                                            const std::string& clock, std::uint64_t seed);

}  // namespace fpusim::rtl
