#include "isa/system/lists/pasted.hpp"

#include "fuzz/fuzzers.hpp"
#include "isa/system/lists/assembly_text.hpp"

namespace fpusim::fuzz {

void pasted_assembly(std::string_view bytes) {
  for (const bool is_rewritten : {false, true}) {
    const isa::Pasted pasted = isa::tidy_assembly(bytes, "input", {false, is_rewritten, is_rewritten});
    // A region that is left open is closed on a line of its own.
    const std::size_t added = isa::lines_of(pasted.assembly).size() - isa::lines_of(bytes).size();
    require(added <= pasted.regions.size(), "every line of pasted assembly keeps its number");
  }
}

}  // namespace fpusim::fuzz
