// Turns source files into an image, with the cross compiler.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "isa/program.hpp"
#include "isa/system/elf.hpp"
#include "isa/system/source_kind.hpp"

namespace fpusim::isa {

struct Compiled {
  Image image;
  bool is_bare_list = false;          // it has neither main nor _start, or is to run as written
  std::string warnings;               // what the compiler said, though it succeeded
  std::vector<AddressRange> lists{};  // of a bare list: its marked regions, or else all of .text
};

// Builds `source` together with `options.sources`. Throws InputError with the compiler's own errors.
Compiled compile(const std::filesystem::path& source, const Architecture& architecture, const ProgramOptions& options);

// GNU assembler macros for what binutils 2.40 lacks: Zfa, Zfbfmin, Zicond, Zimop, Zcmop, Zcb, Zihintntl and Zcmp.
std::string macros_for_new_instructions(const Architecture& architecture);

// The assembler reports an error in one of those macros at the macro's definition. This moves it to the user's line.
std::string relocate_macro_errors(std::string_view messages);

}  // namespace fpusim::isa
