// Which functions a user means by a name or a pattern.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "isa/symbols.hpp"

namespace fpusim::traces {

struct Functions {
  std::vector<std::uint64_t> entry_points;  // in order
  bool is_exact = false;                    // the name was an address or a symbol, and not a source name or a pattern
};

// Takes the name in the first of these ways that finds any: as an address or a symbol; as the source spells it, with or
// without scopes, template arguments and parameters; as a pattern with the shell's wildcards, for any of those.
Functions find_functions(const std::string& name, const isa::Symbols& symbols);

// Throws InputError, with a name that is close if there is one.
[[noreturn]] void fail_for_want_of(const std::string& name, const isa::Symbols& symbols);

}  // namespace fpusim::traces
