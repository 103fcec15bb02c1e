#include "testbench/verify/port_list.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace fpusim::testbench::verify {
namespace {

// Undoes what makes a Verilog name a C++ one.
std::string verilog_name(std::string_view name) {
  if (name.starts_with("__SYM__")) name.remove_prefix(std::string_view("__SYM__").size());
  std::string plain;
  for (std::size_t at = 0; (at = name.find("__0")) != std::string_view::npos; name.remove_prefix(at + 5)) {
    plain.append(name.substr(0, at)) += static_cast<char>(std::stoi(std::string(name.substr(at + 3, 2)), nullptr, 16));
  }
  return plain.append(name);
}

void add_elements(const Port& array, int count, std::vector<Port>& ports) {
  for (int i = 0; i < count; ++i) ports.push_back({fmt::format("{}[{}]", array.name, i), array.is_input, array.width});
}

// From VL_IN8(&clk,0,0); or, in older versions, VL_OUT16((&sums)[3],15,0);
void add_declared(std::string_view line, std::vector<Port>& ports) {
  const std::vector<std::string_view> parts = split(line, " (&),[];");
  const auto dimensions = std::ranges::count(line, '[');
  const auto number = [&](std::size_t index) { return std::stoi(std::string(parts.at(index))); };
  const Port port{verilog_name(parts.at(1)), line.starts_with("VL_IN"),
                  number(2 + dimensions) - number(3 + dimensions) + 1};
  if (dimensions == 0) ports.push_back(port);
  if (dimensions == 1) add_elements(port, number(2), ports);
}

// VlUnpacked<SData/*15:0*/, 3> &sums; gives 15, 0, 3 and sums. Any other line gives nothing.
std::vector<std::string_view> parts_of_unpacked(std::string_view line) {
  if (!line.starts_with("VlUnpacked<") || line.find("> &") == std::string_view::npos) return {};
  std::vector<std::string_view> parts = split(line.substr(std::min(line.find("/*"), line.size())), "/*:, >&;");
  if (parts.size() != 4) parts.clear();
  return parts;
}

void add_unpacked(std::string_view line, std::span<const std::string_view> lines, std::vector<Port>& ports) {
  const std::vector<std::string_view> parts = parts_of_unpacked(line);
  if (parts.empty()) return;
  const auto number = [&](std::size_t index) { return std::stoi(std::string(parts[index])); };
  const std::string name = verilog_name(parts[3]);
  for (const std::string_view symbol : lines) {
    const auto has = [&](std::string_view part) { return symbol.find(part) != std::string_view::npos; };
    if (!has("VLVD_IN|") && !has("VLVD_OUT|")) continue;
    // The name may be marked as a keyword, or written as an escaped identifier.
    if (!has('"' + name + '"') && !has(fmt::format("\"{}\"", parts[3])) && !has('\\' + name + " \"")) continue;
    return add_elements({name, has("VLVD_IN|"), std::abs(number(0) - number(1)) + 1}, number(2), ports);
  }
}

}  // namespace

std::vector<Port> ports_in(std::string_view code) {
  std::vector<Port> ports;
  const std::vector<std::string_view> lines = split(code, "\n");
  for (const std::string_view indented : lines) {
    const std::string_view line = trim(indented);
    if (line.starts_with("VL_OUT") ||
        (line.starts_with("VL_IN") && !line.starts_with("VL_INOUT") && !line.starts_with("VL_INLINE")))
      add_declared(line, ports);
    add_unpacked(line, lines, ports);
  }
  std::ranges::stable_sort(
      ports, {}, [&](const Port& port) { return code.find('"' + port.name.substr(0, port.name.find('[')) + '"'); });
  return ports;
}

std::vector<std::string> undirected_ports_in(std::string_view header) {
  std::vector<std::string> names;
  for (const std::string_view line : split(header, "\n")) {
    if (const auto parts = parts_of_unpacked(trim(line)); !parts.empty()) names.push_back(verilog_name(parts.back()));
  }
  return names;
}

}  // namespace fpusim::testbench::verify
