// The languages that fpusim compiles, and the extensions that name them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

namespace fpusim::isa {

enum class Language : std::uint8_t { c, cpp, fixed_fortran, free_fortran, assembly };

struct SourceKind {
  Language language;
  bool is_preprocessed;

  bool is_fortran() const { return language == Language::fixed_fortran || language == Language::free_fortran; }
  // For the compiler's option -x, as the compiler does not know every spelling of an extension.
  std::string_view name_for_compiler() const;
};

// Capitals make no difference, except where they do to GCC: .C is C++, and .S, .F and .F90 are preprocessed.
std::optional<SourceKind> source_kind(const std::filesystem::path& path);

inline bool is_source_file(const std::filesystem::path& path) {
  return source_kind(path).has_value();
}

inline constexpr std::string_view what_a_source_is =
    "C, C++, Fortran or assembly (.c, .cpp, .f90, .f, .s and the like)";

// An object file or an archive, which goes straight to the linker.
bool is_linker_input(const std::filesystem::path& path);

}  // namespace fpusim::isa
