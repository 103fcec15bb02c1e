// Verilates and compiles a model. Verilator's own makefile would compile its run-time library for every model; here
// that is cached apart, and a model is two files: the code of each cycle, optimised, and the rest, not.
#include "rtl_model/verilator/build.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cstdlib>
#include <future>

#include "rtl_model/verilator/input_triggers.hpp"
#include "support/cache.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

namespace fs = std::filesystem;
using Command = std::vector<std::string>;

Command operator+(Command command, const Command& more) {
  command.insert(command.end(), more.begin(), more.end());
  return command;
}

std::string run_tool(const Command& command, const fs::path& folder, const char* package) {
  // In a locale that is not installed, Verilator's Perl would begin its output with a complaint.
  const ProcessResult result =
      run_process(command, {.folder = folder, .environment = {"PERL_BADLANG=0"}, .package = package});
  if (!result.succeeded()) throw InputError(fmt::format("{} {}:\n{}", command[0], result.ending(), result.output));
  return result.output;
}

void write_source(const fs::path& folder, const SourceFile& source) {
  make_folder((folder / source.name).parent_path());
  write_file(folder / source.name, source.contents);
}

class Toolchain {
 public:
  explicit Toolchain(bool waveform) : waveform_(waveform) {
    const char* chosen = std::getenv("CXX");
    // $CXX may be several words, such as "ccache g++".
    for (const std::string_view word : split(chosen != nullptr ? chosen : "", " \t")) compiler_.emplace_back(word);
    if (compiler_.empty()) compiler_ = {"g++"};
    const std::string root = run_tool({"verilator", "--getenv", "VERILATOR_ROOT"}, {}, "verilator");
    const std::string include = fmt::format("{}/include", trim(root));
    compile_ = compiler_ + Command{"-std=c++17",
                                   "-w",
                                   "-fPIC",
                                   "-fvisibility=hidden",
                                   "-I.",
                                   "-I" + include,
                                   "-I" + include + "/vltstd",
                                   "-include",
                                   "hooks.h",
                                   fmt::format("-DVM_TRACE={:d}", waveform)};
    digest_.add(verilator_banner()).add(run_tool(compiler_ + Command{"--version"}, {}, "g++"));
    for (const std::string& word : compile_) digest_.add(word);
    for (const char* name : own_files) digest_.add(verilator_file(name).contents);
  }

  const Digest& digest() const { return digest_; }

  static void prepare(const fs::path& folder) {
    for (const char* name : own_files) write_source(folder, verilator_file(name));
  }

  // Compiles the files as one, into NAME.o.
  void compile(const fs::path& folder, const std::string& name, const Command& files, const char* optimisation) const {
    write_source(folder, {name + ".cpp", fmt::format("#include \"{}\"\n", fmt::join(files, "\"\n#include \""))});
    run_tool(compile_ + Command{optimisation, "-c", name + ".cpp"}, folder, "g++");
  }

  void link(const fs::path& folder, const Command& objects) const {
    run_tool(compiler_ + Command{"-shared", "-pthread", "-Wl,-Bsymbolic", "-o", "model.so"} + objects, folder, "g++");
  }

  fs::path runtime() const {
    return cached_file("verilator-runtime", digest_, [&](const fs::path& folder) {
      Command files{"verilated.cpp", "verilated_dpi.cpp", "verilated_threads.cpp"};
      if (waveform_) files.emplace_back("verilated_vcd_c.cpp");
      prepare(folder);
      compile(folder, "runtime", files, "-O1");
      return folder / "runtime.o";
    });
  }

 private:
  static constexpr std::array own_files{"hooks.h", "interface.hpp", "wrapper.cpp"};

  bool waveform_;
  Command compiler_;
  Command compile_;
  Digest digest_;
};

// Older versions match a name in its C++ encoding, and newer ones as it is written. A wildcard fits both.
std::string pattern_for(std::string_view name) {
  std::string pattern(name);
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto letter = static_cast<unsigned char>(name[i]);
    const bool lone_underscore = letter == '_' && (i == 0 || name[i - 1] != '_');
    if (!lone_underscore && (i == 0 ? std::isalpha(letter) : std::isalnum(letter)) == 0) pattern[i] = '*';
  }
  return pattern;
}

// Gives what Verilator printed.
std::string verilate(const VerilatorJob& job, const fs::path& folder) {
  for (const SourceFile& file : job.files) write_source(folder, file);
  write_source(folder, {"fpusim_pins.vlt", public_pins(job.top, job.pins)});
  Command command{"verilator", "--cc", "--prefix", "Vtop", "--Mdir", "obj", "--top-module", job.top, "fpusim_pins.vlt"};
  if (job.waveform) command.emplace_back("--trace");
  return run_tool(command + job.arguments, folder, "verilator");
}

// The warnings become part of the library, so that they outlive the build.
SourceFile warnings_source(std::string_view output) {
  constexpr std::size_t kept = std::size_t{1} << 18;
  std::string warnings;
  for (const std::string_view line : split(output, "\n")) {
    const bool is_statistic = line.starts_with("- ");
    if (!is_statistic && warnings.size() + line.size() < kept) warnings.append(line) += '\n';
  }
  std::string text = "extern \"C\" [[gnu::visibility(\"default\")]] const char fpusim_build_warnings[] = \"";
  for (const unsigned char letter : warnings) text += fmt::format("\\{:03o}", letter);
  return {"warnings__Slow.cpp", text + "\";\n"};
}

fs::path compile_model(const Toolchain& tools, const fs::path& folder) {
  Command fast;
  Command slow;
  for (const auto& entry : fs::directory_iterator{folder}) {
    const std::string name = entry.path().filename();
    if (name.ends_with(".cpp")) {
      (name.ends_with("__Slow.cpp") || name == "Vtop__Syms.cpp" ? slow : fast).push_back(name);
    }
  }
  // Optimising more makes a model a fifth quicker, but would take minutes on a large one.
  constexpr std::uintmax_t large = std::uintmax_t{6} << 20;
  std::uintmax_t bytes = 0;
  for (const std::string& name : fast) bytes += file_size(folder / name);
  fast.emplace_back("wrapper.cpp");
  Toolchain::prepare(folder);
  auto runtime = std::async(std::launch::async, [&] {
    tools.compile(folder, "slow", slow, "-O0");
    return tools.runtime();
  });
  tools.compile(folder, "fast", fast, bytes < large ? "-O2" : "-O1");
  tools.link(folder, {"fast.o", "slow.o", runtime.get()});
  return folder / "model.so";
}

}  // namespace

SourceFile verilator_file(std::string_view name) {
  static const std::map<std::string_view, std::string_view> files{
#include "verilator_files.inc"
  };
  return {std::string{name}, std::string{files.at(name)}};
}

std::string public_pins(std::string_view top, const std::vector<std::string>& pins) {
  std::string text = "`verilator_config\n";
  for (const std::string& pin : pins) {
    text += fmt::format("public_flat_rd -module \"{}\" -var \"{}\"\n", pattern_for(top), pattern_for(pin));
  }
  return text;
}

fs::path build_library(const VerilatorJob& job) {
  const bool needs_repair = shares_input_triggers(verilator_version());
  const Toolchain tools{job.waveform};
  Digest digest = tools.digest();
  digest.add(needs_repair ? input_trigger_repair : "");
  for (const Command& list : {Command{job.top}, job.arguments, job.pins, job.also_key}) {
    digest.add(std::to_string(list.size()));
    for (const std::string& text : list) digest.add(text);
  }
  for (const SourceFile& file : job.files) digest.add(file.name).add(file.contents);

  return cached_file("rtl", digest, [&](const fs::path& folder) {
    if (job.notify) {
      job.notify(fmt::format("Verilating {} (once: it is then kept in {})", job.top, cache_folder().string()));
    }
    const std::string output = verilate(job, folder);
    write_source(folder / "obj", warnings_source(output));
    if (needs_repair) give_inputs_own_triggers(folder / "obj");
    if (job.notify) job.notify("Compiling it");
    return compile_model(tools, folder / "obj");
  });
}

}  // namespace fpusim::rtl
