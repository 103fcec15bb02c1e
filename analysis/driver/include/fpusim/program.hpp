// What to time, and which part of its run. Each member is the option of `fpusim run` that it resembles.
//
//   const fpusim::ProgramSpec program{.path = "nbody.c", .arguments = {"1000"}, .function = "advance"};
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace fpusim {

struct ProgramSpec {
  // An ELF, a source file (C, C++, Fortran or assembly), or a Spike log; "-" is standard input.
  // "suite:gemm" is a kernel of the suite, whose marked part is timed unless a function is named.
  std::string path{};
  // In place of a path: this many random instructions, made from the seed.
  std::optional<std::uint64_t> random_instructions{};

  std::vector<std::string> arguments{};        // for the program's main(), after its own name
  std::optional<std::uint64_t> iterations{};   // how often to repeat a bare list of instructions; by default once
  std::optional<std::uint64_t> seed{};         // of all that is random; by default 1
  std::vector<std::string> allowed_folders{};  // the program can open no file outside these

  std::string compiler{};                     // for source files; riscv64-linux-gnu-gcc if empty
  std::vector<std::string> compiler_flags{};  // each is split at white space, and follows the usual flags

  std::optional<std::uint64_t> skip{};              // instructions to execute before timing any
  std::optional<std::uint64_t> max_instructions{};  // stop after timing this many
  std::string function{};                           // time only the calls of this function: a name or a pattern

  std::vector<std::string> sources{};  // if `path` is a source file: the program's other sources, objects and archives
  std::vector<std::string> memory{};   // more RAM, each as BASE:SIZE, such as "0x20000000:256K"

  std::vector<std::string> environment{};  // of a Linux program: each is NAME=VALUE
  std::string sysroot{};                   // the folder with the program's shared libraries; the compiler's if empty
  std::string frequency{};                 // such as "1.5GHz": the program's clocks then follow the modelled cycles

  bool as_written = false;    // time assembly in its written order, following no branch
  bool no_translate = false;  // interpret every instruction, which is slower and gives the same results
  bool marked = false;        // time only what lies between the markers of <fpusim/region.h>
};

}  // namespace fpusim
