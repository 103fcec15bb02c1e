// The cells that a design is mapped to. The tools get one library, made of the user's files less the cells not to use.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace fpusim::analysis {

struct Library {
  std::vector<std::filesystem::path> files{};  // Liberty; if there are none, OSU's 0.18 µm cells
  std::vector<std::string> dont_use{};         // names of cells, with the shell's wildcards
  std::string driver{};                        // the cell that drives each input; if empty, one is chosen
};

struct Cells {
  Library library;  // with its files and its driver filled in
  std::string liberty;
  std::vector<std::string> warnings;
};

// Throws InputError.
Cells read_cells(Library library);

}  // namespace fpusim::analysis
