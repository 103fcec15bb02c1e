// Has Verilator read the RTL, to learn its top module and its ports.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <sstream>

#include "support/cache.hpp"
#include "support/error.hpp"
#include "support/process.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"
#include "testbench/verify/verilated_unit.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

namespace fs = std::filesystem;
using Arguments = std::vector<std::string>;

constexpr std::size_t most_error_lines = 40;

Arguments arguments_for(const Sources& sources) {
  // Delays are ignored. BLKANDNBLK refuses an array with a wire in one element and registers in the others, which is
  // how many a pipeline is written.
  Arguments arguments{"-O3", "--no-timing", "-Wno-fatal", "-Wno-lint", "-Wno-style", "-Wno-BLKANDNBLK"};
  arguments.insert(arguments.end(), sources.verilator_arguments.begin(), sources.verilator_arguments.end());
  for (const auto& [name, value] : sources.defines) {
    arguments.push_back("-D" + name + (value.empty() ? "" : "=" + value));
  }
  for (const auto& [name, value] : sources.parameters) arguments.push_back(fmt::format("-G{}={}", name, value));
  const auto add_folder = [&](const fs::path& folder) {
    const std::string argument = "-I" + fs::absolute(folder).string();
    if (std::ranges::count(arguments, argument) == 0) arguments.push_back(argument);
  };
  for (const fs::path& folder : sources.include_folders) add_folder(folder);
  for (const fs::path& file : sources.files) add_folder(fs::absolute(file).parent_path());
  for (const fs::path& list : sources.file_lists) arguments.insert(arguments.end(), {"-F", fs::absolute(list)});
  for (const fs::path& file : sources.files) arguments.push_back(fs::absolute(file));
  return arguments;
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

void verilate(const Arguments& mode, const Arguments& arguments, const std::string& top, const fs::path& folder) {
  Arguments command{"verilator", "--prefix", "Vtop", "--Mdir", "."};
  if (!top.empty()) command.insert(command.end(), {"--top-module", top});
  for (const Arguments* more : {&mode, &arguments}) command.insert(command.end(), more->begin(), more->end());
  const ProcessResult result = run_process(command, {.folder = folder, .package = "verilator"});
  if (!result.succeeded()) throw InputError("Verilator cannot read the RTL:\n" + errors_in(result.output));
}

std::string bytes_of(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

// Verilator takes a byte-order mark for part of the first name, and then says only that there is no such file.
void check_encoding(const fs::path& list) {
  const std::string bytes = bytes_of(list);
  if (!bytes.starts_with("\xef\xbb\xbf") && bytes.find('\0') == std::string::npos) return;
  throw InputError(
      fmt::format("{}:1: Verilator needs a file list saved as UTF-8, with no byte-order mark", list.string()));
}

// Verilator writes each element on a line, and every unusual byte as a reference.
std::string attribute(std::string_view line, std::string_view name) {
  const std::size_t start = line.find(fmt::format(" {}=\"", name)) + name.size() + 3;
  std::string_view text = line.substr(start, line.find('"', start) - start);
  std::string value;
  for (std::size_t at = 0; (at = text.find('&')) != std::string_view::npos;
       text.remove_prefix(text.find(';', at) + 1)) {
    constexpr std::pair<std::string_view, char> named[] = {
        {"&lt", '<'}, {"&gt", '>'}, {"&amp", '&'}, {"&quot", '"'}, {"&apos", '\''}};
    const std::string_view reference = text.substr(at, text.find(';', at) - at);
    const auto* known = std::ranges::find(named, reference, &std::pair<std::string_view, char>::first);
    value.append(text.substr(0, at));
    value += known != std::end(named) ? known->second : static_cast<char>(std::stoi(std::string(reference.substr(2))));
  }
  return value.append(text);
}

// Undoes what makes a Verilog name a C++ one.
std::string verilog_name(std::string_view name) {
  if (name.starts_with("__SYM__")) name.remove_prefix(std::string_view("__SYM__").size());
  std::string plain;
  for (std::size_t at = 0; (at = name.find("__0")) != std::string_view::npos; name.remove_prefix(at + 5)) {
    plain.append(name.substr(0, at)) += static_cast<char>(std::stoi(std::string(name.substr(at + 3, 2)), nullptr, 16));
  }
  return plain.append(name);
}

// From lines such as VL_IN8(&clk,0,0); and VL_OUT16((&sums)[3],15,0);
std::vector<Port> ports_in(const std::string& header) {
  std::vector<Port> ports;
  for (const std::string_view line : split(header, "\n")) {
    const bool is_input = trim(line).starts_with("VL_IN") && !trim(line).starts_with("VL_INOUT");
    if (!is_input && !trim(line).starts_with("VL_OUT")) continue;
    const std::vector<std::string_view> parts = split(line, " (&),[];");
    const auto dimensions = std::ranges::count(line, '[');
    const auto number = [&](std::size_t index) { return std::stoi(std::string(parts.at(index))); };
    const Port port{verilog_name(parts.at(1)), is_input, number(2 + dimensions) - number(3 + dimensions) + 1};
    if (dimensions == 0) ports.push_back(port);
    for (int i = 0; dimensions == 1 && i < number(2); ++i) {
      ports.push_back({fmt::format("{}[{}]", port.name, i), is_input, port.width});
    }
  }
  return ports;
}

}  // namespace

Survey survey(const Sources& sources) {
  for (const fs::path& list : sources.file_lists) check_encoding(list);
  Survey found{sources.top, {}, arguments_for(sources), ""};
  const TemporaryFolder folder;
  // Elaboration alone is quick, and tells every file that the sources include or draw a module from.
  verilate({"--xml-only"}, found.arguments, found.top, folder.path());
  const std::string netlist = bytes_of(folder.path() / "Vtop.xml");
  Digest digest;
  digest.add(netlist).add(joined(found.arguments, "\n"));
  std::vector<std::string> tops;
  std::vector<std::string> declared;
  std::string_view previous;
  for (const std::string_view indented : split(netlist, "\n")) {
    const std::string_view line = trim(indented);
    if (line.starts_with("<file ")) digest.add(bytes_of(attribute(line, "filename")));
    if (previous == "<cells>") tops.push_back(attribute(line, "name"));
    if (line.starts_with("<var ") && line.find(" pinIndex=") != std::string_view::npos) {
      declared.push_back(attribute(line, "name"));
    }
    previous = line;
  }
  if (found.top.empty() && tops.size() != 1) {
    throw InputError(tops.empty() ? "the sources have no module"
                                  : "choose the top module with --top: " + joined(tops, ", "));
  }
  if (found.top.empty()) found.top = tops[0];
  found.digest = digest.hex();

  // Only the C++ has the widths worked out, whatever structs and parameters they come from.
  found.ports = ports_in(bytes_of(cached_file("ports", digest, [&](const fs::path& scratch) {
    verilate({"--cc"}, found.arguments, found.top, scratch);
    return scratch / "Vtop.h";
  })));
  std::ranges::stable_sort(found.ports, {}, [&](const Port& port) {
    return std::ranges::find(declared, port.name.substr(0, port.name.find('['))) - declared.begin();
  });
  return found;
}

}  // namespace fpusim::testbench::verify
