#include "isa/system/linux/loader.hpp"

#include <elf.h>
#include <fmt/core.h>

#include <algorithm>

#include "isa/system/linux/address_space.hpp"
#include "isa/system/linux/capabilities.hpp"
#include "isa/system/linux/times.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t linker_base(int xlen) {
  return stack_top(xlen) - 2 * stack_size;
}

fs::path find_linker(const Sysroot& sysroot, const std::string& program, const std::string& linker) {
  const std::optional<fs::path> file = sysroot.find(linker, true);
  if (file && starts_as_elf(*file)) return *file;
  const std::string cause =
      sysroot.empty() ? "the compiler has no such file (Debian's libc6-riscv64-cross has the one for RV64 with glibc)"
                      : fmt::format("{} has no such ELF file", sysroot.root().string());
  throw InputError(
      fmt::format("{}: it needs the dynamic linker {}, and {}; name the root of its libraries with --sysroot, or link "
                  "it with -static",
                  program, printable(linker, 200), cause));
}

}  // namespace

void load_dynamic_linker(Core& core, Files& files, Symbols& symbols, const fs::path& path, const Image& program,
                         const std::string& compiler) {
  const Sysroot sysroot =
      files.sysroot().empty() ? Sysroot::of_compiler(compiler, program.interpreter) : files.sysroot();
  const fs::path file = find_linker(sysroot, path.string(), program.interpreter);
  const Image linker = read_executable(file, file.string(), linker_base(program.xlen));
  const auto fail = [&](std::string_view cause) {
    throw InputError(fmt::format("{}: its dynamic linker, {}, {}", path.string(), file.string(), cause));
  };
  if (linker.xlen != program.xlen) fail(fmt::format("is for RV{}", linker.xlen));
  if (!linker.interpreter.empty()) fail("needs a dynamic linker itself");

  AddressRange whole{~std::uint64_t{0}, 0};
  for (const Segment& segment : linker.segments) {
    whole = {std::min(whole.start, page_floor(segment.address)),
             std::max(whole.end, page_ceiling(segment.address + segment.size))};
  }
  Memory& memory = core.memory;
  if (!memory.is_free(whole.start, whole.end) || !memory.map(whole.start, whole.end, readable | writable)) {
    fail("does not fit in memory");
  }
  for (const Segment& segment : linker.segments) {
    memory.write(segment.address, segment.bytes.data(), segment.bytes.size());
  }
  for (const Segment& segment : linker.segments) {
    memory.protect(page_floor(segment.address), page_ceiling(segment.address + segment.size), segment.permissions);
  }
  core.pc = linker.entry;
  symbols.add_all(linker.symbols);
  symbols.add_file(file.filename().string(), whole.start, whole.end);
  std::error_code ignored;
  files.serve_linker(sysroot, fs::canonical(path, ignored));
}

void build_stack(Core& core, const Image& program, const std::vector<std::string>& arguments,
                 const std::vector<std::string>& environment, Value random_bytes) {
  const std::uint64_t top = stack_top(program.xlen);
  const std::uint64_t bottom = top - stack_size;
  const Permissions permissions = readable | writable | (program.has_executable_stack ? executable : 0);
  if (!core.memory.is_free(bottom, top) || !core.memory.map(bottom, top, permissions)) {
    throw InputError(fmt::format("{}: there is no room for a stack at {:#x}", arguments.front(), bottom));
  }
  std::uint64_t sp = top;
  const auto push = [&](const void* data, std::size_t size) {
    if (size > sp - bottom) throw InputError("the program's arguments and environment do not fit on its stack");
    sp -= size;
    core.memory.write(sp, data, size);
    return sp;
  };

  std::vector<std::uint64_t> words{arguments.size()};
  for (const std::vector<std::string>* list : {&arguments, &environment}) {
    for (const std::string& text : *list) words.push_back(push(text.c_str(), text.size() + 1));
    words.push_back(0);
  }
  // clang-format off
  words.insert(words.end(), {
      AT_PHDR, program.headers_address, AT_PHENT, program.header_size, AT_PHNUM, program.header_count,
      AT_PAGESZ, page_size, AT_ENTRY, program.entry, AT_CLKTCK, ticks_a_second,
      AT_UID, user_id, AT_EUID, user_id, AT_GID, user_id, AT_EGID, user_id,
      AT_RANDOM, push(&random_bytes, sizeof random_bytes), AT_HWCAP, hardware_capabilities(core.architecture)});
  // clang-format on
  // Each entry costs start-up instructions, and a static program must keep the cycles that it had in version 0.1. So it
  // gets AT_HWCAP in place of AT_SECURE, which reads as 0 all the same.
  if (!program.interpreter.empty()) {
    words.insert(words.end(), {AT_SECURE, 0, AT_BASE, linker_base(program.xlen), AT_EXECFN, words[1]});
  }
  words.insert(words.end(), {AT_NULL, 0});
  const std::size_t word_size = program.xlen / 8;
  sp -= (sp - words.size() * word_size) % 16;
  for (std::size_t i = words.size(); i-- > 0;) push(&words[i], word_size);
  core.registers[abi::sp] = sp;
}

}  // namespace fpusim::isa
