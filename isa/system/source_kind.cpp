#include "isa/system/source_kind.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr std::array<std::pair<Language, std::string_view>, 5> extensions{{
    {Language::c, ".c"},
    {Language::cpp, ".cc .cp .cpp .cxx .c++"},
    {Language::fixed_fortran, ".f .for .ftn .f77 .fpp"},
    {Language::free_fortran, ".f90 .f95 .f03 .f08 .f18"},
    {Language::assembly, ".s .sx .asm"},
}};

}  // namespace

std::string_view SourceKind::name_for_compiler() const {
  switch (language) {
    case Language::c: return "c";
    case Language::cpp: return "c++";
    case Language::fixed_fortran: return is_preprocessed ? "f77-cpp-input" : "f77";
    case Language::free_fortran: return is_preprocessed ? "f95-cpp-input" : "f95";
    default: return is_preprocessed ? "assembler-with-cpp" : "assembler";
  }
}

std::optional<SourceKind> source_kind(const std::filesystem::path& path) {
  const std::string written = path.extension();
  if (written == ".C") return SourceKind{Language::cpp, true};
  const std::string lower = lower_case(written);
  for (const auto& [language, names] : extensions) {
    if (std::ranges::count(split(names, " "), lower) == 0) continue;
    const bool always = language == Language::c || language == Language::cpp || lower == ".fpp" || lower == ".sx";
    return SourceKind{language, always || written != lower};
  }
  return std::nullopt;
}

bool is_linker_input(const std::filesystem::path& path) {
  return has_extension(path, ".o") || has_extension(path, ".a");
}

}  // namespace fpusim::isa
