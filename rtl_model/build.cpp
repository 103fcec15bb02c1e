// Verilates and compiles a model. Verilator's own makefile would compile its run-time library for every model; here
// that is cached apart, and a model is two files: the code of each cycle, optimised, and the rest, not.
#include "rtl_model/build.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cstdlib>
#include <fstream>
#include <future>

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
  const ProcessResult result = run_process(command, {.folder = folder, .package = package});
  if (!result.succeeded()) throw InputError(fmt::format("{} {}:\n{}", command[0], result.ending(), result.output));
  return result.output.substr(0, result.output.find('\n'));
}

void write_source(const fs::path& folder, const SourceFile& source) {
  write_file(folder / source.name, source.contents);
}

class Toolchain {
 public:
  explicit Toolchain(bool waveform) : waveform_(waveform) {
    const char* chosen = std::getenv("CXX");
    // It may be several words, such as "ccache g++".
    for (const std::string_view word : split(chosen != nullptr ? chosen : "", " \t")) compiler_.emplace_back(word);
    if (compiler_.empty()) compiler_ = {"g++"};
    const std::string include = run_tool({"verilator", "--getenv", "VERILATOR_ROOT"}, {}, "verilator") + "/include";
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
    digest_.add(run_tool({"verilator", "--version"}, {}, "verilator"))
        .add(run_tool(compiler_ + Command{"--version"}, {}, "g++"));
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

// A name as Verilator's configuration files know it.
std::string encoded(std::string_view name) {
  std::string text;
  for (const unsigned char letter : name) {
    if (letter == '_' && text.ends_with('_')) {
      text += "__05F";
    } else if (std::isalnum(letter) != 0 || letter == '_' || letter == '*') {
      text += static_cast<char>(letter);
    } else {
      text += fmt::format("__0{:02x}", letter);
    }
  }
  return text;
}

void verilate(const VerilatorJob& job, const fs::path& folder) {
  for (const SourceFile& file : job.files) write_source(folder, file);
  std::string pins = "`verilator_config\n";
  for (const std::string& pin : job.pins) {
    pins += fmt::format("public_flat_rd -module \"{}\" -var \"{}\"\n", encoded(job.top), encoded(pin));
  }
  write_source(folder, {"fpusim_pins.vlt", pins});
  Command command{"verilator", "--cc", "--prefix", "Vtop", "--Mdir", "obj", "--top-module", job.top, "fpusim_pins.vlt"};
  if (job.waveform) command.emplace_back("--trace");
  run_tool(command + job.arguments, folder, "verilator");
}

// Logic that reads a looped signal, such as a vector whose bits feed each other, runs when that signal differs from a
// saved copy. Verilator 5.006 leaves some of that logic out of the pass that follows a change of input, yet lets that
// pass update the copy, so the logic never runs and the model is wrong. Here that pass gets copies of its own.
void give_inputs_own_triggers(const fs::path& folder) {
  constexpr std::string_view shared = "__Vtrigrprev__";
  const auto renamed = [&](std::string line) {
    for (std::size_t at = 0; (at = line.find(shared, at)) != std::string::npos;) line.insert(at + 3, "ico");
    return line;
  };
  std::vector<fs::path> paths{fs::directory_iterator{folder}, {}};
  for (const fs::path& path : paths) {
    if (!path.filename().string().starts_with("Vtop___024root")) continue;
    std::ifstream file(path);
    std::string text;
    bool in_pass = false;
    for (std::string line; std::getline(file, line);) {
      if (line.ends_with('{') && !line.starts_with(' ')) {
        in_pass = line.find("_eval_triggers__ico") != std::string::npos;
      }
      if (path.extension() == ".h" && line.find(shared) != std::string::npos) text += renamed(line) + '\n';
      text += (in_pass ? renamed(line) : line) + '\n';
    }
    write_source(folder, {path.filename(), text});
  }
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
  fast.emplace_back("wrapper.cpp");
  Toolchain::prepare(folder);
  auto runtime = std::async(std::launch::async, [&] {
    tools.compile(folder, "slow", slow, "-O0");
    return tools.runtime();
  });
  tools.compile(folder, "fast", fast, "-O1");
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

fs::path build_library(const VerilatorJob& job) {
  const Toolchain tools{job.waveform};
  Digest digest = tools.digest();
  for (const Command& list : {Command{job.top}, job.arguments, job.pins, job.also_key}) {
    digest.add(std::to_string(list.size()));
    for (const std::string& text : list) digest.add(text);
  }
  for (const SourceFile& file : job.files) digest.add(file.name).add(file.contents);

  return cached_file("rtl", digest, [&](const fs::path& folder) {
    if (job.notify) {
      job.notify(fmt::format("Verilating {} (once: it is then kept in {})", job.top, cache_folder().string()));
    }
    verilate(job, folder);
    give_inputs_own_triggers(folder / "obj");
    if (job.notify) job.notify("Compiling it");
    return compile_model(tools, folder / "obj");
  });
}

}  // namespace fpusim::rtl
