// What exec does once a program's segments are in memory: it loads the dynamic linker, and fills the stack.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "isa/hart/core.hpp"
#include "isa/program.hpp"
#include "isa/system/elf.hpp"
#include "isa/system/files.hpp"

namespace fpusim::isa {

inline constexpr std::uint64_t user_id = 1000;

// Loads the linker that the program at `path` names, and starts the core there. Throws InputError.
void load_dynamic_linker(Core& core, Files& files, Symbols& symbols, const std::filesystem::path& path,
                         const Image& program, const std::string& compiler);

// Maps the stack, with the arguments, the environment and the auxiliary vector. Throws InputError.
void build_stack(Core& core, const Image& program, const std::vector<std::string>& arguments,
                 const std::vector<std::string>& environment, Value random_bytes);

}  // namespace fpusim::isa
