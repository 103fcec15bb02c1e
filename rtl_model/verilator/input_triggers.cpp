#include "rtl_model/verilator/input_triggers.hpp"

#include <fmt/core.h>

#include <fstream>
#include <vector>

#include "support/error.hpp"
#include "support/output_file.hpp"

namespace fpusim::rtl {
namespace {

constexpr std::string_view shared_copy = "__Vtrig";  // __Vtrigrprev__NAME, and from 5.010 __Vtrigprevexpr_NAME

// What the generated code was seen to have.
struct Shape {
  bool has_root = false;
  bool has_input_triggers = false;
  bool has_input_pass = false;
  bool pass_compares = false;
  bool pass_uses_copies = false;
  bool declares_copies = false;

  bool is_known() const {
    return has_root && has_input_triggers == has_input_pass && (!pass_compares || pass_uses_copies) &&
           (!pass_uses_copies || declares_copies);
  }
};

std::string with_own_copies(std::string line) {
  for (std::size_t at = 0; (at = line.find(shared_copy, at)) != std::string::npos;) line.insert(at + 3, "ico");
  return line;
}

std::string repaired(const std::filesystem::path& path, Shape& shape) {
  std::ifstream file{path};
  std::string text;
  bool in_pass = false;
  for (std::string line; std::getline(file, line);) {
    const auto has = [&](std::string_view part) { return line.find(part) != std::string::npos; };
    if (line.ends_with('{') && !line.starts_with(' ')) in_pass = has("_eval_triggers__ico");
    const bool declares_copy = path.extension() == ".h" && has(shared_copy);
    shape.has_input_triggers |= has("__VicoTriggered");
    shape.has_input_pass |= in_pass;
    shape.pass_compares |= in_pass && (has("!=") || has(".neq(") || has(" ^ "));
    shape.pass_uses_copies |= in_pass && has(shared_copy);
    shape.declares_copies |= declares_copy;
    if (declares_copy) text += with_own_copies(line) + '\n';
    text += (in_pass ? with_own_copies(line) : line) + '\n';
  }
  return text;
}

}  // namespace

void give_inputs_own_triggers(const std::filesystem::path& folder) {
  Shape shape;
  for (const auto& path : std::vector<std::filesystem::path>{std::filesystem::directory_iterator{folder}, {}}) {
    if (!path.filename().string().starts_with("Vtop___024root")) continue;
    shape.has_root = true;
    write_file(path, repaired(path, shape));
  }
  if (!shape.is_known()) {
    throw InputError(
        "this Verilator can miss a change of input, and its C++ is not of the shape that fpusim repairs; "
        "use Verilator 5.014 or later");
  }
}

}  // namespace fpusim::rtl
