// Each fuzzer takes any bytes to a reader, and on to whatever uses what was read. It may throw InputError. Any other
// exception, a sanitizer's report, a broken `require` or a long wait is a finding.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "isa/program.hpp"
#include "pipeline/design/design.hpp"

namespace fpusim::fuzz {

void configuration(std::string_view bytes);
void sweep_file(std::string_view bytes);
void dut_file(std::string_view bytes);
void saved_results(std::string_view bytes);

void vector_file(std::string_view bytes);
void calculation(std::string_view bytes);

void commit_log(std::string_view bytes);
void pasted_assembly(std::string_view bytes);
void elf_file(std::string_view bytes);
void hart(std::string_view bytes);
void translator(std::string_view bytes);
void system_calls(std::string_view bytes);
void host_calls(std::string_view bytes);

// With no files and no streams.
isa::ProgramOptions shut_in();

// Any number chooses one of the presets.
const pipeline::Design& preset_design(std::uint64_t choice);

// A file in a scratch folder, which lasts until the next of that name.
std::filesystem::path file_with(std::string_view bytes, const std::filesystem::path& name = "input");

// Removes the first line from `bytes`, and returns it.
std::string_view take_line(std::string_view& bytes);

void require(bool holds, std::string_view property);

// Offers the mutator an accepted input, counted from 1.
void keep_to_mutate(std::string_view bytes, std::uint64_t ordinal);

}  // namespace fpusim::fuzz
