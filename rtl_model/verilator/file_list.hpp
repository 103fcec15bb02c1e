// Reads .f lists into arguments for Verilator, which runs in another folder and so needs every path whole.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace fpusim::rtl {

struct Expansion {
  std::vector<std::string> arguments;
  std::vector<std::string> places;           // for each argument, the list and the line that it came from
  std::vector<std::filesystem::path> lists;  // all that were read
};

// Puts the words of each list in place of its -f or -F. A relative path is looked for beside its list, beside the lists
// around that, and in `last_resorts`; but under -f, as in other tools, its own list comes after the
// enclosing ones. Throws InputError, naming the list and the line, or else `place`.
Expansion expand_lists(const std::vector<std::string>& arguments,
                       const std::vector<std::filesystem::path>& last_resorts, const std::string& place);

}  // namespace fpusim::rtl
