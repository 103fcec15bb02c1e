// Checks the plain data of the public interface, and turns it into what the engines take. All throw InputError.
#pragma once

#include <fpusim/run.hpp>

#include "analysis/driver/simulate.hpp"
#include "pipeline/design/config.hpp"
#include "support/console.hpp"

namespace fpusim::analysis {

pipeline::Configuration load_design(const DesignSpec& design, const Console& console);

// Sets what the spec gives and leaves the rest, so that a command line can be laid over a sweep file.
void apply_program(const ProgramSpec& spec, isa::ProgramOptions& program, traces::RegionOptions& region);

// All but RunSetup::cosim, which may need the tools of synthesis.
RunSetup set_up(const ProgramSpec& program, DesignSpec design, const RunOptions& options, const Console& console);

testbench::CosimOptions set_up_cosim(const RunSetup& setup, const CosimSpec& cosim, const Console& console);

}  // namespace fpusim::analysis
