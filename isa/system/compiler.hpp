// The commands of a cross compiler, GCC or clang, for one target and one C library.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "isa/program.hpp"
#include "isa/system/source_kind.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::isa {

using Words = std::vector<std::string>;

inline void append(Words& words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
}

// It starts with the compiler's own C library. Whatever needs a tool throws InputError if that is not installed.
class Compiler {
 public:
  Compiler(const Architecture& architecture, const ProgramOptions& options, const TemporaryFolder& folder);

  // Whether one of the user's flags starts so.
  bool has_flag(std::string_view start) const;

  // Whether there is no C library for the target, as in Debian's Linux toolchain for all but RV64 with D.
  bool lacks_library() const { return library_ == Library::none; }
  bool uses_picolibc() const { return library_ == Library::picolibc; }
  void use_picolibc();

  // `before` comes before the user's flags, which may so override it.
  Words compile_command(SourceKind kind, const Words& before);
  Words link_command(const Words& before, bool with_library) const;

 private:
  enum class Library : std::uint8_t { own, none, picolibc };

  std::string last_value_of(std::string_view option) const;
  void choose_target(const Architecture& architecture);
  Library own_library() const;
  Words flags_for_clang() const;
  std::string gcc_for(SourceKind kind) const;

  Architecture architecture_;
  const ProgramOptions& options_;
  const TemporaryFolder& folder_;
  const std::string name_;  // of the program, with no folder
  const bool is_clang_;
  const bool needs_target_;  // it is a clang that would compile for the host
  int xlen_ = 64;
  std::string march_;  // the default, which the user's flags may override
  std::string abi_;
  Library library_ = Library::own;
  std::string embedded_gcc_;  // once picolibc is in use
  Words target_flags_;
};

}  // namespace fpusim::isa
