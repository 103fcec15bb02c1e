#include "isa/system/toolchain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <vector>

#include "isa/system/compiler.hpp"
#include "isa/system/lists/regions.hpp"
#include "isa/system/own_headers.hpp"
#include "isa/system/picolibc.hpp"
#include "isa/system/source_isa.hpp"
#include "isa/system/tool_inputs.hpp"
#include "isa/system/tool_text.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/process.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_sources = 4096;
constexpr std::size_t largest_pasted = std::size_t{64} << 20;  // a larger file goes to the assembler as it is

// An absolute path cannot be taken for an option.
std::string as_operand(const fs::path& path) {
  return path.string().starts_with('-') || path.string().starts_with('@') ? fs::absolute(path) : path;
}

bool mentions(const ProcessResult& result, std::string_view text) {
  return result.output.find(text) != std::string::npos;
}

// A header is missing, or is the system's and for another target.
bool blames_a_header(const ProcessResult& result) {
  return mentions(result, "No such file") || mentions(result, "file not found") || mentions(result, "/include/");
}

// Thrown when a program turns out to need a C library, and the compiler has none.
struct LacksLibrary {};

// One source file of a program.
struct Unit {
  fs::path path;
  SourceKind kind;
  std::string object;
  Pasted pasted{};  // if it is assembly
};

class Build {
 public:
  Build(const fs::path& source, const Architecture& architecture, const ProgramOptions& options);

  Compiled run();

 private:
  void add(const fs::path& file);
  bool has(Language language) const {
    return std::ranges::any_of(units_, [&](const Unit& unit) { return unit.kind.language == language; });
  }
  bool is_all_assembly() const {
    return std::ranges::all_of(units_, [](const Unit& unit) { return unit.kind.language == Language::assembly; });
  }
  Words compile_flags(const Unit& unit) const;
  void tidy(Unit& unit, bool is_lenient) const;
  std::string input(const Unit& unit) const;
  [[noreturn]] void fail(const fs::path& source, const Words& command, const ProcessResult& result,
                         std::string_view advice = {}) const;
  bool compile_unit(Unit& unit, bool may_wait);
  void compile_units();
  Symbols defined_symbols() const;
  Words link_flags(const Symbols& defined) const;
  Words libraries();
  void find_lists(Compiled& compiled) const;
  bool must_be_list() const { return options_.as_written || units_.front().pasted.was_listing; }
  Compiled compile_and_link();

  const std::string name_;
  const Architecture architecture_;
  const ProgramOptions& options_;
  const TemporaryFolder folder_;
  Compiler compiler_;
  std::vector<Unit> units_;
  Words linker_inputs_;
  std::string said_;
};

Build::Build(const fs::path& source, const Architecture& architecture, const ProgramOptions& options)
    : name_(source.string()),
      architecture_(architecture),
      options_(options),
      compiler_(architecture, options, folder_) {
  if (options.sources.size() >= most_sources) {
    throw InputError(fmt::format("{}: a program may have at most {} files", name_, with_separators(most_sources)));
  }
  write_own_headers(folder_);
  add(source);
  for (const fs::path& file : options.sources) add(file);
}

void Build::add(const fs::path& file) {
  std::error_code error;
  if (!fs::is_regular_file(file, error)) {
    throw InputError(fmt::format("{}: {}", file.string(), error ? error.message() : "not a regular file"));
  }
  note_input(file);
  // A pattern such as *.c may name again the file that has main.
  if (std::ranges::any_of(units_, [&](const Unit& unit) { return fs::equivalent(unit.path, file, error); })) return;
  if (const std::optional<SourceKind> kind = source_kind(file)) {
    units_.push_back(
        {file, *kind, folder_.path() / fmt::format("{}-{}.o", units_.size(), file.stem().string().substr(0, 80))});
  } else if (is_linker_input(file)) {
    linker_inputs_.push_back(as_operand(file));
  } else {
    throw InputError(fmt::format("{}: neither {}, nor a .o or .a file", file.string(), what_a_source_is));
  }
}

Words Build::compile_flags(const Unit& unit) const {
  const std::string folder = fs::absolute(unit.path).parent_path().string();
  Words flags{"-O2", unit.kind.is_fortran() ? "-I" : "-iquote", folder, "-Xassembler", "-I" + folder};
  append(flags, flags_to_list_inputs(unit.kind.is_preprocessed, options_.compiler, folder_.path()));
  if (unit.kind.is_preprocessed && !unit.kind.is_fortran()) append(flags, {"-isystem", folder_.path()});
  // `la` would load from a table if the code were position-independent.
  if (unit.kind.language == Language::assembly) flags.emplace_back("-fno-pie");
  if (unit.kind.language == Language::free_fortran) flags.emplace_back("-ffree-form");
  // Module files would be left in the working folder.
  if (unit.kind.is_fortran() && !compiler_.has_flag("-J")) flags.push_back("-J" + folder_.path().string());
  // Otherwise the object has no symbols to look at.
  if (compiler_.has_flag("-flto")) flags.emplace_back("-ffat-lto-objects");
  return flags;
}

void Build::tidy(Unit& unit, bool is_lenient) const {
  if (unit.kind.language != Language::assembly || fs::file_size(unit.path) > largest_pasted) return;
  std::ifstream file(unit.path, std::ios::binary);
  const std::string text =
      needs_recoding(unit.path) ? read_text(unit.path) : std::string(std::istreambuf_iterator<char>(file), {});
  unit.pasted = tidy_assembly(text, unit.path, {unit.kind.is_preprocessed, options_.as_written, is_lenient});
}

std::string Build::input(const Unit& unit) const {
  if (!unit.pasted.is_changed && !needs_recoding(unit.path)) return as_operand(unit.path);
  const std::string text = unit.pasted.is_changed ? unit.pasted.assembly : read_text(unit.path);
  return folder_.write("source" + unit.path.extension().string(), line_marker(unit.path) + text);
}

void Build::fail(const fs::path& source, const Words& command, const ProcessResult& result,
                 std::string_view advice) const {
  if (compiler_.uses_picolibc() && has(Language::cpp))
    advice = "For this target there is picolibc, but no C++ library.";
  throw InputError(fmt::format("{}: {} {}:\n{}{}{}{}", source.string(), command.front(), result.ending(),
                               abridged(relocate_macro_errors(result.output)),
                               note_on_extensions(source, result.output, architecture_), advice.empty() ? "" : "\n",
                               advice));
}

// False if it uses a Fortran module that is not yet compiled, and may wait for that.
bool Build::compile_unit(Unit& unit, bool may_wait) {
  const auto command_for = [&](const Unit& subject) {
    Words command = compiler_.compile_command(subject.kind, compile_flags(subject));
    append(command, {"-c", input(subject), "-o", subject.object});
    return command;
  };
  tidy(unit, false);
  const Words command = command_for(unit);
  ProcessResult result = run_process(command);
  if (!result.succeeded() && unit.kind.language == Language::assembly) {
    const std::string strict = unit.pasted.assembly;
    tidy(unit, true);
    if (unit.pasted.assembly != strict) result = run_process(command_for(unit));
  }
  if (result.succeeded()) {
    said_ += result.output;
  } else if (may_wait && (mentions(result, ".mod") || mentions(result, ".smod"))) {
    return false;
  } else if (compiler_.lacks_library() && unit.kind.is_preprocessed && blames_a_header(result)) {
    throw LacksLibrary{};
  } else {
    // Where all names are in capitals, .C is C.
    unit.kind.language = unit.path.extension() == ".C" ? Language::c : unit.kind.language;
    if (unit.path.extension() != ".C" || !run_process(command_for(unit)).succeeded()) {
      unit.kind = source_kind(unit.path).value_or(unit.kind);
      fail(unit.path, command, result);
    }
    said_ += unit.path.string() + " is not valid C++, so it was compiled as C\n";
  }
  note_tool_inputs(folder_.path(), options_);
  return true;
}

// Fortran files may come in any order: each round compiles those whose modules are there.
void Build::compile_units() {
  std::vector<Unit*> waiting;
  for (Unit& unit : units_) waiting.push_back(&unit);
  while (!waiting.empty()) {
    std::vector<Unit*> later;
    for (Unit* unit : waiting) {
      if (!compile_unit(*unit, unit->kind.is_fortran() && waiting.size() > 1)) later.push_back(unit);
    }
    if (later.size() == waiting.size()) {
      compile_unit(*later.front(), false);
      later.erase(later.begin());
    }
    waiting = std::move(later);
  }
}

Symbols Build::defined_symbols() const {
  Symbols defined;
  const auto read = [&](const std::string& object, const std::string& name) {
    read_object_symbols(object, name).for_each([&](const Symbol& symbol) { defined.add(symbol.name, symbol.start); });
  };
  for (const Unit& unit : units_) {
    if (compiler_.has_flag("-flto") && !starts_as_elf(unit.object)) {
      throw InputError(fmt::format("{}: with -flto this compiler makes no ELF object; leave the flag out", name_));
    }
    read(unit.object, unit.path.string());
  }
  for (const std::string& file : linker_inputs_) {
    if (starts_as_elf(file)) read(file, file);
  }
  return defined;
}

Words Build::link_flags(const Symbols& defined) const {
  const bool has_start = defined.named("_start").has_value();
  // Nothing may have set gp, which relaxation relies on.
  if (must_be_list() || (!has_start && !defined.named("main"))) {
    Words flags{"-nostdlib", "-Wl,--no-relax", "-Wl,--entry=0"};
    const bool runs_in_part = options_.as_written || !units_.front().pasted.regions.empty();
    if (runs_in_part) flags.emplace_back("-Wl,--unresolved-symbols=ignore-all,--noinhibit-exec");
    return flags;
  }
  if (!has_start) return {};
  Words flags{"-nostdlib", "-Wl,--no-relax"};
  if (defined.named("tohost") && !compiler_.has_flag("-T") && !compiler_.has_flag("-Wl,-T")) {
    append(flags, {"-Wl,-N,--no-warn-rwx-segments,--build-id=none", "-Wl,-Ttext=0x80000000"});
  }
  return flags;
}

// What a program with main is linked with, besides the C library.
Words Build::libraries() {
  if (compiler_.lacks_library()) throw LacksLibrary{};
  Words words;
  if (has(Language::fixed_fortran) || has(Language::free_fortran)) words.emplace_back("-lgfortran");
  if (has(Language::cpp) && !compiler_.uses_picolibc()) words.emplace_back("-lstdc++");
  if (compiler_.uses_picolibc() && !compiler_.has_flag("--oslib=")) {
    append(words,
           {"-Os", "-w", "-ffunction-sections", "-fdata-sections", folder_.write("streams.c", picolibc_streams())});
  }
  words.emplace_back("-lm");
  return words;
}

Compiled Build::compile_and_link() {
  if (options_.as_written && (!is_all_assembly() || !options_.sources.empty())) {
    throw InputError(name_ + ": --as-written takes one file of assembly, such as a compiler's -S makes");
  }
  said_.clear();
  compile_units();
  const Symbols defined = defined_symbols();
  const bool has_start = !must_be_list() && defined.named("_start");
  const bool is_bare_list = must_be_list() || (!has_start && !defined.named("main"));
  if (is_bare_list && (!is_all_assembly() || !options_.sources.empty())) {
    throw InputError(name_ + ": it defines neither main nor _start");
  }
  const bool uses_library = !has_start && !is_bare_list;

  // The objects come before the user's flags, which may name libraries.
  Words before{"-static"};
  for (const Unit& unit : units_) before.push_back(unit.object);
  append(before, linker_inputs_);
  append(before, link_flags(defined));
  Words command = compiler_.link_command(before, uses_library);
  const std::string program = (folder_.path() / "program").string();
  append(command, {"-o", program});
  if (compiler_.has_flag("-x")) append(command, {"-x", "none"});
  if (uses_library) append(command, libraries());
  if (has_start && !is_all_assembly() && !compiler_.lacks_library()) command.emplace_back("-lgcc");
  const ProcessResult result = run_process(command);
  // GCC's own routines, such as __divdi3, come with the library.
  if (!result.succeeded() && compiler_.lacks_library() && !is_all_assembly() && mentions(result, "`__")) {
    throw LacksLibrary{};
  }
  if (!result.succeeded() && is_bare_list && mentions(result, "undefined")) {
    fail(name_, command, result, "--as-written times a list without following its calls, and needs no such symbol.");
  }
  if (!result.succeeded()) fail(name_, command, result);

  Compiled compiled{read_executable(program, name_), is_bare_list,
                    abridged(said_ + without_fortran_noise(result.output))};
  // GNU's assembler cannot name Zcmp, nor does it know that the macros have kept D's accesses from being compressed.
  if (architecture_.zcmp && !compiler_.has_flag("-march=")) {
    if (!uses_library && is_all_assembly() && linker_inputs_.empty()) compiled.image.extensions = {};
    compiled.image.extensions.add("rv32i_zcmp");
  }
  // The linker does not see a _start that is not global.
  if (const auto start = compiled.image.symbols.named("_start"); start && has_start) {
    compiled.image.entry = start->start;
  }
  find_lists(compiled);
  return compiled;
}

void Build::find_lists(Compiled& compiled) const {
  const std::vector<MarkedRegion>& regions = units_.front().pasted.regions;
  const AddressRange text = compiled.image.text;
  if (!regions.empty()) compiled.lists = locate_regions(regions, compiled.image);
  if (regions.empty() && text.start != text.end) compiled.lists = {text};
  if (!compiled.is_bare_list || !compiled.lists.empty()) return;
  throw InputError(name_ +
                   (regions.empty() ? ": it has no instructions" : ": its marked regions have no instructions"));
}

// picolibc is a gigabyte to install, so only a program that has shown its need of it is built with it.
Compiled Build::run() try { return compile_and_link(); } catch (const LacksLibrary&) {
  compiler_.use_picolibc();
  return compile_and_link();
}

}  // namespace

Compiled compile(const fs::path& source, const Architecture& architecture, const ProgramOptions& options) {
  return Build(source, architecture_for(source, architecture, options), options_for(source, architecture, options))
      .run();
}

}  // namespace fpusim::isa
