#include "isa/symbols.hpp"

#include <fmt/core.h>

#include <iterator>
#include <limits>

namespace fpusim::isa {

void Symbols::add(std::string_view name, std::uint64_t address, std::uint64_t size) {
  // A trace marks a symbol each time it is entered.
  for (auto [same, end] = by_name_.equal_range(name); same != end; ++same) {
    if (same->second.start == address) return;
  }
  const Extent extent{address, size};
  by_name_.emplace(name, extent);

  const auto after = by_address_.upper_bound(address);
  if (after != by_address_.begin()) {
    const Extent& before = std::prev(after)->second.second;
    if (address - before.start < before.size) return;
  }
  by_address_.try_emplace(address, name, extent);
}

Symbol Symbols::resolve(const std::string& name, Extent extent) const {
  if (extent.size != 0) return {name, extent.start, extent.start + extent.size};
  const auto next = by_address_.upper_bound(extent.start);
  return {name, extent.start, next == by_address_.end() ? std::numeric_limits<std::uint64_t>::max() : next->first};
}

std::optional<Symbol> Symbols::at(std::uint64_t address) const {
  const auto after = by_address_.upper_bound(address);
  if (after == by_address_.begin()) return std::nullopt;
  const auto& [name, extent] = std::prev(after)->second;
  const Symbol symbol = resolve(name, extent);
  return address < symbol.end ? std::optional(symbol) : std::nullopt;
}

std::optional<Symbol> Symbols::named(std::string_view name) const {
  const auto found = by_name_.lower_bound(name);
  if (found == by_name_.end() || found->first != name) return std::nullopt;
  return resolve(found->first, found->second);
}

std::string Symbols::describe(std::uint64_t address) const {
  const std::optional<Symbol> symbol = at(address);
  if (!symbol) return {};
  if (address == symbol->start) return std::string(symbol->name);
  return fmt::format("{}+{:#x}", symbol->name, address - symbol->start);
}

void Symbols::for_each(const std::function<void(const Symbol&)>& visit) const {
  for (const auto& [name, extent] : by_name_) visit(resolve(name, extent));
}

}  // namespace fpusim::isa
