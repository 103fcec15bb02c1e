// Opens whatever can be timed, recognised by its content.
//
//   const auto program = open_input(path, design.architecture, options);
//   Region region(*program, {.skip = 1000});
//   run_fast(design, region, observers);
//   if (const Replay* replay = as_replay(*program)) status = replay->findings().mismatches == 0 ? 0 : 1;
#pragma once

#include <filesystem>
#include <memory>

#include "isa/program.hpp"

namespace fpusim::traces {

// A C or assembly source, an ELF, or a Spike log. The last two may be compressed, or come from standard input ("-").
// Or a kernel of the suite, by name. Throws InputError.
std::unique_ptr<isa::Program> open_input(const std::filesystem::path& path, const isa::Architecture& architecture,
                                         const isa::ProgramOptions& options = {});

}  // namespace fpusim::traces
