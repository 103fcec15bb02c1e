// The syntax of a Liberty file: groups and attributes, with no meaning given to any.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fpusim::analysis {

// `cell (INVX1) { ... }`, `area : 16;` or `capacitive_load_unit (1, pf);`
struct LibertyStatement {
  std::string_view keyword;
  std::string_view value;  // after the colon or between the brackets, without the quotes at its ends
  std::string_view text;   // all of it
  bool is_group = false;
  std::vector<LibertyStatement> inside{};

  // The first statement inside with this keyword, or an empty one.
  const LibertyStatement& operator[](std::string_view wanted) const;
};

// The file's `library` group, which points into the text. Throws InputError, with `name` and the line.
LibertyStatement parse_liberty(std::string_view text, const std::string& name);

}  // namespace fpusim::analysis
