#include "isa/system/toolchain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <vector>

#include "isa/system/tool_inputs.hpp"
#include "isa/unsupported.hpp"
#include "support/error.hpp"
#include "support/process.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

void append(Words& words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
}

constexpr std::size_t most_lines_shown = 40;
constexpr std::size_t longest_line_shown = 400;

// The tools read neither UTF-16 nor, all of them, a byte-order mark or lines that end in a lone CR.
// The assembler also warns of a last line with no ending.
bool needs_recoding(const fs::path& path) {
  std::string start(4096, '\0');
  std::ifstream file(path, std::ios::binary);
  start.resize(file.read(start.data(), static_cast<std::streamsize>(start.size())).gcount());
  file.clear();
  const bool lacks_ending = path.extension() == ".s" && file.seekg(-1, std::ios::end).get() != '\n';
  return lacks_ending || start.starts_with("\xef\xbb\xbf") || start.find('\0') != std::string::npos ||
         start.find('\r') != std::string::npos;
}

// A file that is no source at all draws megabytes of errors, with its bytes in them.
std::string abridged(std::string_view output) {
  const std::vector<std::string_view> lines = split(output, "\r\n");
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), most_lines_shown); ++i) {
    text += printable(lines[i], longest_line_shown) + '\n';
  }
  if (lines.size() > most_lines_shown)
    text += fmt::format("... and {} more lines", with_separators(lines.size() - most_lines_shown));
  return std::string(trim(text));
}

std::string c_string(const std::string& text) {
  std::string literal = "\"";
  for (const char c : text) {
    const bool is_plain = c != '"' && c != '\\' && static_cast<unsigned char>(c) >= ' ';
    literal += is_plain ? std::string(1, c) : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return literal + '"';
}

// Why a source did not compile, if an unsupported extension is the cause, which the tools seldom name.
std::string note_on_unsupported(const fs::path& source, std::string_view errors) {
  std::ifstream file(source);
  for (std::string line; std::getline(file, line);) {
    const std::vector<std::string_view> words = split(line, " \t\r,\"");
    const bool gives_isa = words.size() >= 3 && words[0] == ".attribute";
    if (const Unsupported extension = unsupported_in_isa(gives_isa ? words[2] : ""))
      return '\n' + refusal_of(*extension);
  }
  // GNU's assembler quotes an instruction that it refuses: "Error: illegal operands `fadd.s a0,a1,a2'".
  for (const std::string_view line : split(errors, "\n")) {
    for (const std::string_view quoted : split(line, "`'")) {
      if (const Unsupported extension = unsupported_in_assembly(trim(quoted))) return '\n' + refusal_of(*extension);
    }
  }
  return "";
}

class Build {
 public:
  Build(const fs::path& source, const Architecture& architecture, const ProgramOptions& options)
      : source_(source), name_(source.string()), architecture_(architecture), options_(options) {}

  Compiled run();

 private:
  bool has_flag(std::string_view start) const {
    return std::any_of(options_.compiler_flags.begin(), options_.compiler_flags.end(),
                       [&](const std::string& flag) { return flag.starts_with(start); });
  }
  bool is_c() const { return source_.extension() == ".c"; }
  void check_march() const;
  Words compile_flags() const;
  Words link_flags(const Symbols& defined) const;
  fs::path input() const;
  std::string missing_library_note() const;
  void run_compiler(const Words& before, const Words& after, bool uses_library);

  const fs::path& source_;
  const std::string name_;
  const Architecture& architecture_;
  const ProgramOptions& options_;
  const TemporaryFolder folder_;
  std::string said_;
};

// Refused before compiling, since a compiler that is too old for the extension would not say what is wrong.
void Build::check_march() const {
  constexpr std::string_view option = "-march=";
  Unsupported extension;
  for (const std::string_view flag : options_.compiler_flags) {
    if (flag.starts_with(option)) extension = unsupported_in_isa(flag.substr(option.size()));
  }
  if (extension) throw InputError(fmt::format("{}: {}; take it out of -march", name_, refusal_of(*extension)));
}

Words Build::compile_flags() const {
  const std::string folder = fs::absolute(source_).parent_path().string();
  Words flags{"-O2", "-iquote", folder, "-Xassembler", "-I" + folder};
  append(flags, flags_to_list_inputs(source_, options_.compiler, folder_.path()));
  // `la` would load from a table if the code were position-independent.
  if (!is_c()) flags.emplace_back("-fno-pie");
  // Otherwise the object has no symbols to look at.
  if (has_flag("-flto")) flags.emplace_back("-ffat-lto-objects");
  // The assembler takes every extension, so that one which the design lacks is refused by the design, by its name.
  if (!has_flag("-march=") && options_.compiler.find("clang") == std::string::npos) {
    append(flags, {"-mno-riscv-attribute", fmt::format("-Wa,-march=rv{}gqc_zfh_zba_zbb_zbs", architecture_.xlen),
                   "-Xassembler", folder_.write("instructions.s", macros_for_new_instructions()).string()});
  }
  return flags;
}

Words Build::link_flags(const Symbols& defined) const {
  const bool has_start = defined.named("_start").has_value();
  // Nothing may have set gp, which relaxation relies on.
  if (!has_start && !defined.named("main")) return {"-nostdlib", "-Wl,--no-relax", "-Wl,--entry=0"};
  if (!has_start) return {};
  Words flags{"-nostdlib", "-Wl,--no-relax"};
  if (defined.named("tohost") && !has_flag("-T") && !has_flag("-Wl,-T")) {
    append(flags, {"-Wl,-N,--no-warn-rwx-segments,--build-id=none", "-Wl,-Ttext=0x80000000"});
  }
  return flags;
}

fs::path Build::input() const {
  // An absolute path cannot be taken for an option.
  if (!needs_recoding(source_)) {
    return name_.starts_with('-') || name_.starts_with('@') ? fs::absolute(source_) : source_;
  }
  return folder_.write("source" + source_.extension().string(), "# 1 " + c_string(name_) + "\n" + read_text(source_));
}

std::string Build::missing_library_note() const {
  if (options_.compiler != ProgramOptions{}.compiler || (architecture_.xlen == 64 && architecture_.d)) return {};
  return fmt::format(
      "Debian has no C library for {}. Write a program with its own _start and no library headers, name a compiler "
      "that has such a library, or pass an ELF file built elsewhere.",
      architecture_.xlen == 32 ? "RV32" : "RISC-V without the D extension");
}

void Build::run_compiler(const Words& before, const Words& after, bool uses_library) {
  Words command{options_.compiler,
                fmt::format("-march=rv{}imaf{}c_zicsr_zifencei", architecture_.xlen, architecture_.d ? "d" : ""),
                fmt::format("-mabi={}{}", architecture_.xlen == 32 ? "ilp32" : "lp64", architecture_.d ? 'd' : 'f')};
  append(command, before);
  append(command, options_.compiler_flags);
  append(command, after);
  const bool is_default = options_.compiler == ProgramOptions{}.compiler;
  const ProcessResult result = run_process(command, {.package = is_default ? "gcc-riscv64-linux-gnu" : ""});
  said_ += result.output;
  if (result.succeeded()) return;
  const bool lacks_headers = result.output.find("gnu/stubs-") != std::string::npos;
  const std::string note = uses_library || lacks_headers ? missing_library_note() : "";
  if (!note.empty()) throw InputError(fmt::format("{}: {}", name_, note));
  throw InputError(fmt::format("{}: {} {}:\n{}{}", name_, options_.compiler, result.ending(),
                               abridged(relocate_macro_errors(result.output)),
                               note_on_unsupported(source_, result.output)));
}

Compiled Build::run() {
  check_march();
  const std::string object = (folder_.path() / "program.o").string();
  const std::string program = (folder_.path() / "program").string();
  run_compiler(compile_flags(), {"-c", input().string(), "-o", object}, false);
  note_tool_inputs(folder_.path(), options_);

  const Symbols defined = read_object_symbols(object, name_);
  const bool has_start = defined.named("_start").has_value();
  const bool is_bare_list = !has_start && !defined.named("main");
  if (is_bare_list && is_c()) throw InputError(name_ + ": it defines neither main nor _start");
  const bool uses_library = !has_start && !is_bare_list;
  // The object comes before the user's flags, which may name libraries.
  Words before{"-static", object};
  append(before, link_flags(defined));
  Words after{"-o", program};
  if (uses_library) after.emplace_back("-lm");
  if (has_start && is_c() && missing_library_note().empty()) after.emplace_back("-lgcc");
  run_compiler(before, after, uses_library);

  Compiled compiled{read_executable(program, name_), is_bare_list, abridged(said_)};
  // The linker does not see a _start that is not global.
  if (const auto start = compiled.image.symbols.named("_start"); start && has_start) {
    compiled.image.entry = start->start;
  }
  if (is_bare_list && compiled.image.text.start == compiled.image.text.end) {
    throw InputError(name_ + ": it has no instructions");
  }
  return compiled;
}

}  // namespace

bool is_source_file(const fs::path& path) {
  const fs::path extension = path.extension();
  return extension == ".c" || extension == ".s" || extension == ".S";
}

Compiled compile(const fs::path& source, const Architecture& architecture, const ProgramOptions& options) {
  return Build(source, architecture, options).run();
}

}  // namespace fpusim::isa
