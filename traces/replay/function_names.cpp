#include "traces/replay/function_names.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "isa/demangle.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::traces {
namespace {

std::optional<std::uint64_t> address_in(std::string_view text) {
  if (!text.starts_with("0x") && !text.starts_with("0X")) return std::nullopt;
  std::uint64_t address = 0;
  const auto [end, error] = std::from_chars(text.data() + 2, text.data() + text.size(), address, 16);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(address) : std::nullopt;
}

// "solve.cold" is a piece of a function, which is jumped to and never called.
bool is_piece(std::string_view suffix) {
  return suffix.find(".cold") != std::string_view::npos;
}

// The compiler names its specialised copies of a function "solve.constprop.0", "solve.isra.0" and so on.
bool names_function(std::string_view symbol, std::string_view function) {
  if (!symbol.starts_with(function)) return false;
  const std::string_view suffix = symbol.substr(function.size());
  return suffix.empty() || (suffix.starts_with('.') && !is_piece(suffix));
}

std::string without_spaces(std::string_view text) {
  std::string joined{text};
  std::erase(joined, ' ');
  return joined;
}

// Without the last pair of these brackets and all that follows it.
std::string_view before_last(std::string_view name, char open, char close) {
  int depth = 0;
  for (std::size_t at = name.rfind(close) + 1; at-- > 0;) {
    depth += int{name[at] == close} - int{name[at] == open};
    if (depth == 0) return name.substr(0, at);
  }
  return name;
}

// Adds the name, and what follows its return type and each of its scopes.
void add_with_tails(std::string_view name, std::vector<std::string>& names) {
  names.push_back(without_spaces(name));
  int depth = 0;
  for (std::size_t at = 0; at + 1 < name.size(); ++at) {
    depth += int{name[at] == '<' || name[at] == '('} - int{name[at] == '>' || name[at] == ')'};
    const bool ends_part = (name[at] == ' ' && name.substr(at) != " const") || name.substr(0, at + 1).ends_with("::");
    if (depth == 0 && ends_part) names.push_back(without_spaces(name.substr(at + 1)));
  }
}

// Every way to write a symbol's name, each with no spaces: "_ZN2ns3dotIdEET_S1_" is also "ns::dot<double>" and "dot".
std::vector<std::string> spellings_of(std::string_view symbol) {
  if (is_piece(symbol)) return {};
  const std::string_view original = symbol.substr(0, symbol.find('.', 1));
  std::vector<std::string> names{std::string{symbol}, std::string{original}};
  std::string whole = isa::demangled(original);
  if (whole == original) {
    if (original.ends_with('_')) names.emplace_back(original.substr(0, original.size() - 1));  // as Fortran's do
    return names;
  }
  // The library's tags, such as "[abi:cxx11]", are not in the source.
  for (std::size_t at = 0; (at = whole.find("[abi:", at)) != std::string::npos;) {
    whole.erase(at, std::min(whole.find(']', at), whole.size()) - at + 1);
  }
  const std::string_view no_parameters = before_last(whole, '(', ')');
  add_with_tails(whole, names);
  if (whole.ends_with(") const")) add_with_tails(std::string_view{whole}.substr(0, whole.rfind(' ')), names);
  add_with_tails(no_parameters, names);
  if (no_parameters.ends_with('>')) add_with_tails(before_last(no_parameters, '<', '>'), names);
  return names;
}

bool has_wildcards(std::string_view name) {
  return name.find_first_of("*?[") != std::string_view::npos;
}

}  // namespace

Functions find_functions(const std::string& name, const isa::Symbols& symbols) {
  Functions found;
  std::vector<std::uint64_t>& starts = found.entry_points;
  if (const auto address = address_in(name)) starts.push_back(*address);
  symbols.for_each([&](const isa::Symbol& symbol) {
    if (names_function(symbol.name, name)) starts.push_back(symbol.start);
  });
  found.is_exact = !starts.empty();
  if (!found.is_exact) {
    const std::string wanted = without_spaces(name);
    std::vector<std::uint64_t> by_pattern;
    symbols.for_each([&](const isa::Symbol& symbol) {
      for (const std::string& spelling : spellings_of(symbol.name)) {
        if (spelling == wanted) starts.push_back(symbol.start);
        if (has_wildcards(wanted) && fnmatch(wanted.c_str(), spelling.c_str(), 0) == 0) {
          by_pattern.push_back(symbol.start);
        }
      }
    });
    // The star of "f(double*)" is a wildcard only if no function has those very parameters.
    if (starts.empty()) starts = std::move(by_pattern);
  }
  std::ranges::sort(starts);
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  return found;
}

void fail_for_want_of(const std::string& name, const isa::Symbols& symbols) {
  std::vector<std::string> names;
  symbols.for_each([&](const isa::Symbol& symbol) {
    for (std::string& spelling : spellings_of(symbol.name)) names.push_back(std::move(spelling));
  });
  const std::string cause = symbols.empty() ? "the input has no symbols; give the function's address, as 0x..."
                                            : "there is no such symbol" + did_you_mean(name, names);
  throw InputError(fmt::format("--function {}: {}", printable(name), cause));
}

}  // namespace fpusim::traces
