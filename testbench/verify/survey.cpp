// Has Verilator read the RTL, to learn its top module, its ports and its files. No one form of netlist is written by
// every version, so these come from what all do write: messages, C++, and the list of dependencies.
#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>

#include "rtl_model/verilator/build.hpp"
#include "rtl_model/verilator/file_list.hpp"
#include "support/cache.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"
#include "testbench/verify/port_list.hpp"
#include "testbench/verify/verilated_dut.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

namespace fs = std::filesystem;
using Arguments = std::vector<std::string>;

constexpr std::size_t most_error_lines = 40;
constexpr std::size_t longest_headline = 500;

fs::path whole_path(const fs::path& folder) {
  return folder.empty() ? fs::current_path() : fs::absolute(folder);
}

rtl::Expansion arguments_for(const Sources& sources) {
  Arguments given = sources.verilator_arguments;
  for (const auto& [name, value] : sources.defines) given.push_back("-D" + name + (value.empty() ? "" : "=" + value));
  for (const auto& [name, value] : sources.parameters) given.push_back(fmt::format("-G{}={}", name, value));
  const auto add_folder = [&](const fs::path& folder) {
    const std::string argument = "-I" + whole_path(folder).string();
    if (std::ranges::count(given, argument) == 0) given.push_back(argument);
  };
  for (const fs::path& folder : sources.include_folders) add_folder(folder);
  for (const fs::path& file : sources.files) add_folder(file.parent_path());
  for (const fs::path& list : sources.file_lists) given.insert(given.end(), {"-F", fs::absolute(list)});
  rtl::Expansion all = rtl::expand_lists(given, {sources.named_in.parent_path(), ""},
                                         sources.named_in.empty() ? "--init" : sources.named_in);
  for (const fs::path& file : sources.files) all.arguments.push_back(fs::absolute(file));
  // Delays are ignored. BLKANDNBLK refuses an array with a wire in one element and registers in the others, which is
  // how many a pipeline is written. UNOPTFLAT is only about speed. Newer versions turn assertions on unasked.
  all.arguments.insert(all.arguments.begin(),
                       {"-O3", "--no-timing", "--no-assert", "--x-initial", "unique", "--x-assign", "unique",
                        "-Wno-fatal", "-Wno-style", "-Wno-BLKANDNBLK", "-Wno-UNOPTFLAT"});
  return all;
}

// Each error with the lines that belong to it, and no warning.
std::string errors_in(const std::string& log) {
  std::vector<std::string> lines;
  bool in_error = false;
  for (const std::string_view line : split(log, "\n")) {
    if (line.starts_with('%')) in_error = line.starts_with("%Error");
    if (in_error && lines.size() < most_error_lines) lines.emplace_back(line);
  }
  return lines.empty() ? log : joined(lines, "\n");
}

std::vector<RtlWarning> warnings_in(const std::string& log) {
  std::vector<RtlWarning> warnings;
  bool in_warning = false;
  for (const std::string_view line : split(log, "\n")) {
    const std::size_t colon = line.find(": ");
    // What $info prints during elaboration starts with "-Info".
    const bool starts = (line.starts_with("%Warning") || line.starts_with("-Info")) && colon != std::string_view::npos;
    if (starts) {
      const std::string_view label = line.substr(1, colon - 1);
      warnings.push_back({std::string(label.substr(label.find('-') + 1)), std::string(line.substr(colon + 2)), ""});
    }
    in_warning = starts || (in_warning && line.starts_with(' '));
    if (in_warning) warnings.back().text.append(line) += '\n';
  }
  return warnings;
}

ProcessResult run_verilator(std::initializer_list<Arguments> parts, const fs::path& folder) {
  Arguments command{"verilator", "--prefix", "Vtop", "--Mdir", "."};
  for (const Arguments& part : parts) command.insert(command.end(), part.begin(), part.end());
  return run_process(command, {.folder = folder, .package = "verilator"});
}

const ProcessResult& checked(const ProcessResult& result) {
  if (!result.succeeded()) throw InputError("Verilator cannot read the RTL:\n" + errors_in(result.output));
  return result;
}

// Verilator names the top modules only when there are several, so it is given one more.
std::string only_top(const Arguments& arguments, const TemporaryFolder& folder) {
  const auto chosen = std::ranges::find_if(arguments, [](const std::string& word) {
    return word == "--top-module" || word == "-top-module" || word == "--top" || word == "-top";
  });
  if (arguments.end() - chosen > 1) return chosen[1];
  const std::string spare = "fpusim_spare_top";
  folder.write("spare.v", fmt::format("module {};\nendmodule\n", spare));
  const ProcessResult result =
      run_verilator({{"--lint-only"}, arguments, {"-Werror-MULTITOP", "./spare.v"}}, folder.path());
  constexpr std::string_view mark = "... Top module '";
  std::vector<std::string> tops;
  for (const std::string_view line : split(result.output, "\n")) {
    if (const std::size_t at = line.find(mark); at != std::string_view::npos) {
      tops.emplace_back(line.substr(at + mark.size(), line.size() - at - mark.size() - 1));
    }
  }
  std::erase(tops, spare);
  if (tops.size() == 1) return tops[0];
  if (!tops.empty()) throw InputError("choose the top module with --top: " + joined(tops, ", "));
  checked(result);
  throw InputError("the sources have no module that Verilator names as a top; if there is one, give it with --top");
}

std::string bytes_of(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

// From lines such as: S 2412 1095 1798 8099 1798 8099 "/rtl/unit.sv". Newer versions put a quoted hash before the path.
std::vector<std::string> files_in(const std::string& dependencies, const fs::path& folder) {
  std::vector<std::string> files;
  for (const std::string_view line : split(dependencies, "\n")) {
    if (!line.starts_with("S ")) continue;
    const std::size_t start = line.rfind(" \"") + 2;
    const fs::path path = folder / line.substr(start, line.size() - start - 1);
    if (!path.filename().string().starts_with("verilator_bin") && is_regular_file(path)) files.push_back(path);
  }
  if (files.empty()) throw InputError("Verilator did not say which files it read, so a cached model could be stale");
  return files;
}

// The DUT file's folder, those of the lists and the sources, and the working folder.
std::vector<fs::path> data_folders_of(const Sources& sources, const rtl::Expansion& expansion) {
  std::vector<fs::path> folders;
  const auto add = [&](const fs::path& folder) {
    std::error_code error;
    const fs::path plain = fs::canonical(whole_path(folder), error);
    if (!error && std::ranges::count(folders, plain) == 0) folders.push_back(plain);
  };
  add(sources.named_in.parent_path());
  for (const fs::path& list : expansion.lists) add(list.parent_path());
  for (const std::string& word : expansion.arguments) {
    if (word.starts_with("-I/")) add(word.substr(2));
    if (word.starts_with('/')) add(fs::is_directory(word) ? fs::path(word) : fs::path(word).parent_path());
  }
  add({});
  return folders;
}

// What ports_in() reads, in one file.
fs::path write_port_code(const Survey& found, const fs::path& folder) {
  const auto verilate = [&](const std::vector<std::string>& public_ports) {
    write_file(folder / "top.vlt", rtl::public_pins(found.top, public_ports));
    checked(run_verilator(
        {{"--cc", "--trace", "--trace-depth", "1", "--top-module", found.top, "./top.vlt"}, found.arguments}, folder));
  };
  verilate({});
  if (const auto arrays = undirected_ports_in(bytes_of(folder / "Vtop.h")); !arrays.empty()) verilate(arrays);
  std::string code = bytes_of(folder / "Vtop.h") + bytes_of(folder / "Vtop__Trace__0__Slow.cpp");
  for (const fs::path& file : fs::directory_iterator(folder)) {
    if (file.filename().string().starts_with("Vtop__Syms") && file.extension() == ".cpp") code += bytes_of(file);
  }
  write_file(folder / "ports", code);
  return folder / "ports";
}

}  // namespace

Survey survey(const Sources& sources) {
  const int version = rtl::verilator_version();
  const rtl::Expansion expansion = arguments_for(sources);
  const TemporaryFolder folder;
  Survey found{sources.top.empty() ? only_top(expansion.arguments, folder) : sources.top, {}, expansion.arguments};
  const Arguments top{"--top-module", found.top};
  found.data_folders = data_folders_of(sources, expansion);

  // Lint is quick, and tells every file that the sources include or draw a module from.
  const ProcessResult lint =
      run_verilator({{"--lint-only"}, top, found.arguments, {"--skip-identical"}}, folder.path());
  found.warnings = warnings_in(checked(lint).output);
  Digest digest;
  digest.add(std::to_string(version)).add(found.top).add(joined(found.arguments, "\n"));
  for (const std::string& file : files_in(bytes_of(folder.path() / "Vtop__verFiles.dat"), folder.path())) {
    note_input(file);
    digest.add(file).add(bytes_of(file));
  }
  found.digest = digest.hex();

  found.ports = ports_in(
      bytes_of(cached_file("ports", digest, [&](const fs::path& scratch) { return write_port_code(found, scratch); })));
  return found;
}

std::vector<std::string> summary_of(const std::vector<RtlWarning>& warnings) {
  std::vector<std::string> lines;
  std::set<std::string> told;
  for (const RtlWarning& warning : warnings) {
    if (!told.insert(warning.kind).second) continue;
    const auto others = std::ranges::count(warnings, warning.kind, &RtlWarning::kind) - 1;
    lines.push_back(fmt::format("{} [Verilator's {}{}]", printable(warning.headline, longest_headline), warning.kind,
                                others == 0 ? "" : fmt::format("; --warnings shows {} more", with_separators(others))));
  }
  return lines;
}

}  // namespace fpusim::testbench::verify
