#include "analysis/reports/sites.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace fpusim::analysis {

std::string Site::place(const isa::Symbols& symbols) const {
  const std::string described = symbols.describe(pc);
  return described.empty() ? fmt::format("{:#x}", pc) : described;
}

std::string short_name(std::string_view name) {
  constexpr std::size_t head = 30, tail = 15;
  if (name.size() <= head + tail + 3) return printable(name);
  return printable(name, head) + printable(name.substr(name.size() - tail));
}

Json Site::json(const isa::Symbols& symbols) const {
  // An address is text, since a reader may hold numbers in 53 bits.
  return {{"pc", fmt::format("{:#x}", pc)}, {"place", place(symbols)}, {"instruction", text()}};
}

}  // namespace fpusim::analysis
