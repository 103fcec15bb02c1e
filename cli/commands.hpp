// Each command declares itself, in a file of its name.
#pragma once

#include "cli/command.hpp"

namespace fpusim::cli {

void add_run(Command& program);
void add_cosim(Command& program);
void add_compare(Command& program);
void add_calc(Command& program);
void add_vectors(Command& program);
void add_verify(Command& program);
void add_synth(Command& program);
void add_sweep(Command& program);
void add_config(Command& program);

}  // namespace fpusim::cli
