// Symbols as their source spells them.
#pragma once

#include <string>
#include <string_view>

namespace fpusim::isa {

// "randlc(double*, double)" for C++'s "_Z6randlcPdd", and "solver::step" for Fortran's "__solver_MOD_step".
// Any other name is returned as it is, and so is one too long or too intricate to be read.
std::string demangled(std::string_view symbol);

}  // namespace fpusim::isa
