// The output of `objdump -d`, GNU's or LLVM's, whole or a few lines of it.
#pragma once

#include <string>
#include <string_view>

namespace fpusim::isa {

// Judged by the first lines, so the start of a file is enough.
bool is_listing(std::string_view text);

// Assembly with the same instructions, a line for each line. A branch that leaves the listing goes to itself, unless
// the listing gives its bytes.
std::string assembly_of_listing(std::string_view text);

}  // namespace fpusim::isa
