// A disagreement between two implementations, set out for the person who must find its cause.
#pragma once

#include <string>

#include "host/events/mismatch.hpp"
#include "isa/program.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

// `command` is a shell command that reproduces it.
std::string mismatch_text(const host::Mismatch& mismatch, const isa::Program& program, const std::string& command);
Json mismatch_json(const host::Mismatch& mismatch, const isa::Program& program, const std::string& command);

}  // namespace fpusim::analysis
