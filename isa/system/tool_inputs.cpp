#include "isa/system/tool_inputs.hpp"

#include <fstream>
#include <iterator>

#include "support/file_guard.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr const char* preprocessor_list = "preprocessor.d";
constexpr const char* assembler_list = "assembler.d";

// The names in a rule for make. A backslash escapes a space, a '#' or a line ending, and "$$" is '$'.
std::vector<std::string> names_in_rule(const std::filesystem::path& path) {
  std::ifstream file{path};
  const std::string rule{std::istreambuf_iterator<char>(file), {}};
  std::vector<std::string> names(1);
  for (std::size_t at = 0; at < rule.size(); ++at) {
    const std::string_view pair = std::string_view(rule).substr(at, 2);
    if (pair == "\\ " || pair == "\\#" || pair == "$$") {
      names.back() += rule[++at];
    } else if (pair == "\\\n" || rule[at] == ' ' || rule[at] == '\n') {
      names.emplace_back();
    } else {
      names.back() += rule[at];
    }
  }
  return names;
}

}  // namespace

std::vector<std::string> flags_to_list_inputs(bool is_preprocessed, const std::string& compiler,
                                              const std::filesystem::path& folder) {
  std::vector<std::string> flags;
  if (is_preprocessed) flags = {"-MD", "-MF", folder / preprocessor_list};
  // Only GNU's assembler can list what .include and .incbin read.
  if (std::filesystem::path(compiler).filename().string().find("gcc") != std::string::npos) {
    flags.insert(flags.end(), {"-Xassembler", "--MD", "-Xassembler", folder / assembler_list});
  }
  return flags;
}

void note_tool_inputs(const std::filesystem::path& folder, const ProgramOptions& options) {
  for (const char* list : {preprocessor_list, assembler_list}) {
    for (const std::string& name : names_in_rule(folder / list)) note_input(name);
  }
  for (const std::string& flag : options.compiler_flags) {
    for (const std::string_view word : split(flag, ",=@")) note_input(word.starts_with("-T") ? word.substr(2) : word);
  }
}

}  // namespace fpusim::isa
