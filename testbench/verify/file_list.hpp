// Reads .f lists into arguments for Verilator, which runs in another folder and so needs every path whole.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace fpusim::testbench::verify {

struct Expansion {
  std::vector<std::string> arguments;
  std::vector<std::filesystem::path> lists;  // all that were read
};

// Puts the words of each list in place of its -f or -F. A relative path is looked for beside its list, beside the lists
// around that, in `folder` and in the working folder; but under -f, as in other tools, its own list comes after the
// enclosing ones. Throws InputError, naming the list and the line, or else `place`.
Expansion expand_lists(const std::vector<std::string>& arguments, const std::filesystem::path& folder,
                       const std::string& place);

}  // namespace fpusim::testbench::verify
