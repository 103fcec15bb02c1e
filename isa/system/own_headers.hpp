// The headers that fpusim offers to the programs that it compiles, such as <fpusim/region.h>.
#pragma once

#include "support/temporary_folder.hpp"

namespace fpusim::isa {

// Writes them so that the folder can be given to -isystem.
void write_own_headers(const TemporaryFolder& folder);

}  // namespace fpusim::isa
