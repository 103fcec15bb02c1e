// Times a program on a design. `fpusim run` and `fpusim cosim` are this function. Link with fpusim::driver.
//
//   const fpusim::RunResult result = fpusim::run({.path = "fft.c"}, {"u74", {"fma.latency=4"}});
//   if (result.verdict == fpusim::RunResult::Verdict::passed) std::cout << result.cycles << '\n';
#pragma once

#include <fpusim/design.hpp>
#include <fpusim/options.hpp>
#include <fpusim/program.hpp>
#include <fpusim/result.hpp>

namespace fpusim {

// A program that fails, and a mismatch, are verdicts. Bad input throws InputError, whose message names any option as
// the command line spells it. A file that cannot be written is refused before any work.
//
// A process may call it any number of times. Calls with Engine::fast may overlap on different threads; the other
// engines use SystemC's one kernel, so only one thread may run them at a time.
RunResult run(const ProgramSpec& program, const DesignSpec& design = {}, const RunOptions& options = {});

}  // namespace fpusim
