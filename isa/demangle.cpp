#include "isa/demangle.hpp"

#include <cxxabi.h>

#include <cstdlib>
#include <memory>

namespace fpusim::isa {
namespace {

constexpr std::size_t longest_mangled_name = 1024;
// Each reference to an earlier type can double the name, and the library's demangler has no limit of its own.
constexpr int most_back_references = 32;

// Counts "S_", "S0_" and so on.
int back_references(std::string_view symbol) {
  int count = 0;
  for (std::size_t at = symbol.find('S'); at != std::string_view::npos; at = symbol.find('S', at + 1)) {
    count += symbol.substr(at + 1, 3).find('_') != std::string_view::npos;
  }
  return count;
}

}  // namespace

std::string demangled(std::string_view symbol) {
  std::string name{symbol};
  constexpr std::string_view in_module = "_MOD_";
  if (const std::size_t at = name.find(in_module); name.starts_with("__") && at != std::string::npos && at > 2) {
    return name.replace(at, in_module.size(), "::").substr(2);
  }
  if (!name.starts_with("_Z") || name.size() > longest_mangled_name) return name;
  if (back_references(name) > most_back_references) return name;
  const std::unique_ptr<char, void (*)(void*)> plain(abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr),
                                                     std::free);
  return plain ? plain.get() : name;
}

}  // namespace fpusim::isa
