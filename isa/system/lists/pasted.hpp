// Makes assembly that people paste, or that other tools wrote, fit for the GNU assembler. Every line keeps its number.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fpusim::isa {

inline constexpr std::size_t most_marked_regions = 1000;

// The instructions between LLVM-MCA-BEGIN and LLVM-MCA-END. The assembly has a label at each end.
struct MarkedRegion {
  std::string name;  // may be empty
  std::string place;
  std::string first_label;
  std::string end_label;
};

struct PastingRules {
  bool is_preprocessed = false;
  // No branch will be followed. So there is one instruction for each that is written, in one section, with no padding.
  bool as_written = false;
  // Leave out what only a newer assembler understands, and no instruction needs: the ISA's name, debugging information.
  bool is_lenient = false;
};

struct Pasted {
  std::string assembly;
  bool is_changed = false;
  bool was_listing = false;
  std::vector<MarkedRegion> regions;
};

// Throws InputError, which calls the text `name`.
Pasted tidy_assembly(std::string_view text, const std::string& name, const PastingRules& rules);

}  // namespace fpusim::isa
