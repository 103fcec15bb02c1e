// Makes a failing script short and plain.
#pragma once

#include <functional>

#include "testbench/verify/bench.hpp"

namespace fpusim::testbench::verify {

// Keeps each change after which `still_fails` holds. A suspect step is never removed.
Script shrunk(Script script, const Bench& bench, const std::function<bool(const Script&)>& still_fails);

}  // namespace fpusim::testbench::verify
