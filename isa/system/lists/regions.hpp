// Where the marked regions of a pasted text lie, once it is linked.
#pragma once

#include "isa/system/elf.hpp"
#include "isa/system/lists/pasted.hpp"

namespace fpusim::isa {

// Takes the regions' labels out of the image's symbols, and names each region there that has a name. A region with no
// instructions is left out.
std::vector<AddressRange> locate_regions(const std::vector<MarkedRegion>& regions, Image& image);

}  // namespace fpusim::isa
