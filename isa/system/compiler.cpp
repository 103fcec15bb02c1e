#include "isa/system/compiler.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "isa/system/packages.hpp"
#include "isa/system/picolibc.hpp"
#include "isa/system/source_isa.hpp"
#include "isa/system/toolchain.hpp"
#include "support/error.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

namespace fs = std::filesystem;

constexpr const char* linux_gcc = "riscv64-linux-gnu-gcc";
constexpr const char* debian_embedded_gcc = "riscv64-unknown-elf-gcc";

// Empty if the GCC does not have the file.
fs::path file_of(const std::string& gcc, const std::string& name) {
  const ProcessResult result = run_process({gcc, "-print-file-name=" + name}, {.capture = Capture::apart});
  const fs::path path = trim(result.output);
  return result.succeeded() && path.is_absolute() ? path : fs::path();
}

// The extensions of one letter in an ISA string: "imafdc" for "rv64gc_zba".
std::string letters_of(std::string_view isa) {
  std::string letters;
  for (const char letter : isa.substr(std::min<std::size_t>(4, isa.size()))) {
    if (letter == 'z' || letter == 'x' || letter == 's') break;
    letters += letter == 'g' ? "imafd" : std::string(1, letter);
  }
  return letters;
}

// GCC 12 finds a library only if -march is spelt as the library's own, with no extension besides.
std::string march_of_library(int xlen, std::string_view isa, std::string_view abi) {
  const std::string letters = letters_of(isa);
  std::string march = fmt::format("rv{}", xlen);
  for (const char letter : std::string_view("iemafdc")) {
    const bool is_fp = letter == 'f' || letter == 'd';
    if (is_fp ? abi.ends_with('d') || abi.ends_with(letter) : letters.find(letter) != std::string::npos)
      march += letter;
  }
  return march;
}

// Those of clang's flags that GCC needs in order to link clang's objects.
Words linker_flags_among(const Words& flags) {
  Words chosen;
  bool is_value = false;
  for (const std::string& flag : flags) {
    const auto starts = [&](const char* start) { return flag.starts_with(start); };
    const auto kept = {"-l", "-L", "-T", "-Wl,", "-Xlinker", "-DPICOLIBC_", "-nostartfiles"};
    if (is_value || std::ranges::any_of(kept, starts) || is_picolibc_flag(flag) || is_linker_input(flag)) {
      chosen.push_back(flag);
    }
    is_value = flag == "-l" || flag == "-L" || flag == "-T" || flag == "-Xlinker";
  }
  return chosen;
}

}  // namespace

Compiler::Compiler(const Architecture& architecture, const ProgramOptions& options, const TemporaryFolder& folder)
    : architecture_(architecture),
      options_(options),
      folder_(folder),
      name_(fs::path(options.compiler).filename()),
      is_clang_(name_.find("clang") != std::string::npos),
      needs_target_(is_clang_ && !name_.starts_with("riscv") && !has_flag("--target") && !has_flag("-target")) {
  require_program(options.compiler);
  choose_target(architecture);
  if (std::ranges::any_of(options.compiler_flags, is_picolibc_flag)) {
    use_picolibc();
    return;
  }
  library_ = own_library();
  if (needs_target_) target_flags_ = flags_for_clang();
}

bool Compiler::has_flag(std::string_view start) const {
  return std::ranges::any_of(options_.compiler_flags, [&](const std::string& flag) { return flag.starts_with(start); });
}

std::string Compiler::last_value_of(std::string_view option) const {
  std::string value;
  for (const std::string& flag : options_.compiler_flags) {
    if (flag.starts_with(option)) value = flag.substr(option.size());
  }
  return value;
}

// The ABI passes values in the widest FP registers that both the design and the user's -march have.
void Compiler::choose_target(const Architecture& architecture) {
  const std::string given = last_value_of("-march=");
  const bool is_given = given.starts_with("rv32") || given.starts_with("rv64");
  xlen_ = !is_given ? architecture.xlen : given.starts_with("rv32") ? 32 : 64;
  // clang 14 refuses the names of Zicsr and Zifencei, which G includes.
  march_ = is_clang_ ? fmt::format("rv{}{}c", xlen_, architecture.d ? "g" : "imaf")
                     : fmt::format("rv{}imaf{}c_zicsr_zifencei", xlen_, architecture.d ? "d" : "");
  architecture_.xlen = xlen_;
  if (architecture.zfinx) march_ = march_with_zfinx(architecture_);
  const std::string letters = letters_of(is_given ? given : march_);
  const auto has = [&](char letter) { return letters.find(letter) != std::string::npos; };
  abi_ = last_value_of("-mabi=");
  if (!abi_.empty()) return;
  abi_ = xlen_ == 32 ? "ilp32" : "lp64";
  if (has('f') || has('d')) abi_ += has('d') && architecture.d ? 'd' : 'f';
}

Compiler::Library Compiler::own_library() const {
  if (has_flag("--sysroot") || has_flag("--specs") || has_flag("-specs")) return Library::own;
  if (needs_target_ || name_.starts_with("riscv64-linux-gnu-")) return abi_ == "lp64d" ? Library::own : Library::none;
  const bool is_embedded_gcc = !is_clang_ && name_.find("-elf-") != std::string::npos;
  return is_embedded_gcc && file_of(options_.compiler, "libc.a").empty() ? Library::none : Library::own;
}

// Left to itself, clang 14 takes its libraries from the newest RISC-V GCC, even one for bare metal, and no clang finds
// binutils for RV32. So it is given a toolchain made of links to the right one.
Words Compiler::flags_for_clang() const {
  require_program(linux_gcc);
  const fs::path root = folder_.path() / "toolchain";
  const fs::path libraries = file_of(linux_gcc, "crtbegin.o").parent_path();
  fs::create_directories(root / "lib/gcc/riscv64-linux-gnu");
  if (!libraries.empty()) fs::create_symlink(libraries, root / "lib/gcc/riscv64-linux-gnu" / libraries.filename());
  for (const std::string tool : {"as", "ld"}) {
    fs::create_symlink(fs::absolute(require_program("riscv64-linux-gnu-" + tool)), root / tool);
  }
  Words flags{"--target=riscv64-linux-gnu", "-B" + root.string()};
  if (!has_flag("--sysroot") && !has_flag("--gcc-")) flags.push_back("--gcc-toolchain=" + root.string());
  return flags;
}

void Compiler::use_picolibc() {
  const bool is_embedded_gcc = !is_clang_ && !name_.starts_with("riscv64-linux-gnu-");
  embedded_gcc_ = is_embedded_gcc ? options_.compiler : debian_embedded_gcc;
  require_package("picolibc-riscv64-unknown-elf",
                  fmt::format("picolibc, the C library for RV{} with the ABI {}", xlen_, abi_),
                  [&] { return !find_program(embedded_gcc_).empty() && has_picolibc(embedded_gcc_); });
  library_ = Library::picolibc;
  target_flags_ = {"-mcmodel=medany"};
  if (!is_clang_) return;
  append(target_flags_, {fmt::format("--target=riscv{}-unknown-elf", xlen_), "-ftls-model=local-exec", "-nostdlibinc",
                         "-isystem", picolibc_headers(embedded_gcc_)});
}

// GCC's driver compiles every language that is installed. Debian packs each with a driver of its own.
std::string Compiler::gcc_for(SourceKind kind) const {
  const bool is_debians = needs_target_ || options_.compiler == linux_gcc;
  if (kind.is_fortran()) {
    if (library_ != Library::own) throw InputError("Debian has a Fortran library only for RV64 with D");
    if (is_debians || is_clang_) require_program("riscv64-linux-gnu-gfortran");
    return is_clang_ ? linux_gcc : options_.compiler;
  }
  if (uses_picolibc()) return embedded_gcc_;
  if (kind.language == Language::cpp && is_debians) require_program("riscv64-linux-gnu-g++");
  return options_.compiler;
}

Words Compiler::compile_command(SourceKind kind, const Words& before) {
  const std::string gcc = gcc_for(kind);
  const bool by_clang = is_clang_ && !kind.is_fortran();
  Words command{by_clang ? options_.compiler : gcc, "-march=" + march_, "-mabi=" + abi_};
  if (by_clang == is_clang_) append(command, target_flags_);
  if (by_clang) command.emplace_back("-Qunused-arguments");
  if (uses_picolibc() && !by_clang) append(command, picolibc_specs(options_.compiler_flags));
  // Both need a C++ library, and picolibc comes with none.
  if (uses_picolibc() && kind.language == Language::cpp) {
    append(command, {"-fno-exceptions", "-fno-rtti", "-fno-threadsafe-statics"});
  }
  // The assembler takes every extension, so that one which the design lacks is refused by the design, by its name.
  const bool has_gnu_assembler =
      !by_clang || (needs_target_ && !uses_picolibc() && kind.language == Language::assembly);
  if (has_gnu_assembler && !has_flag("-march=")) {
    append(command, {by_clang ? "-fno-integrated-as" : "-mno-riscv-attribute",
                     "-Wa,-misa-spec=20191213,-march=" + assembler_march(architecture_), "-Xassembler",
                     folder_.write("instructions.s", macros_for_new_instructions(architecture_)).string()});
  }
  // Lines and inlined calls, which change no instruction. GNU ld 2.40 cannot link clang 19's DWARF 5.
  if (by_clang) command.emplace_back("-gdwarf-4");
  append(command, {"-g1", "-x", std::string(kind.name_for_compiler())});
  append(command, before);
  for (const std::string& flag : options_.compiler_flags) {
    if (!by_clang || !is_picolibc_flag(flag)) command.push_back(flag);
  }
  return command;
}

Words Compiler::link_command(const Words& before, bool with_library) const {
  Words command{uses_picolibc() ? embedded_gcc_ : options_.compiler, "-march=" + march_, "-mabi=" + abi_};
  if (!uses_picolibc()) {
    append(command, target_flags_);
    if (is_clang_) command.emplace_back("-Qunused-arguments");
    append(command, before);
    append(command, options_.compiler_flags);
    return command;
  }
  if (with_library) append(command, picolibc_link_flags(options_.compiler_flags));
  command.emplace_back("-mcmodel=medany");
  append(command, before);
  append(command, is_clang_ ? linker_flags_among(options_.compiler_flags) : options_.compiler_flags);
  const std::string given = last_value_of("-march=");
  command.push_back("-march=" + march_of_library(xlen_, given.empty() ? march_ : given, abi_));
  return command;
}

}  // namespace fpusim::isa
