#include "isa/symbols.hpp"

#include <fmt/core.h>

#include <iterator>
#include <limits>

#include "isa/demangle.hpp"

namespace fpusim::isa {

void Symbols::add(std::string_view name, std::uint64_t address, std::uint64_t size) {
  auto namesakes = by_name_.find(name);
  if (namesakes == by_name_.end()) namesakes = by_name_.try_emplace(std::string(name)).first;
  // A trace marks a symbol each time it is entered.
  if (!namesakes->second.try_emplace(address, size).second) return;
  ++size_;

  const auto after = by_address_.upper_bound(address);
  if (after != by_address_.begin()) {
    const Extent& before = std::prev(after)->second.second;
    if (address - before.start < before.size) return;
  }
  by_address_.try_emplace(address, name, Extent{address, size});
}

void Symbols::add_all(const Symbols& others) {
  // First the names that stand for their addresses.
  for (const auto& [address, symbol] : others.by_address_) add(symbol.first, address, symbol.second.size);
  for (const auto& [name, namesakes] : others.by_name_) {
    for (const auto& [start, size] : namesakes) add(name, start, size);
  }
  for (const DebugFile& file : others.debug_files_) add_debug_file(file);
}

void Symbols::add_debug_file(DebugFile file) {
  constexpr std::size_t most_kept_open = 64;
  // A library may be loaded where another was before.
  std::erase_if(debug_files_, [&](const DebugFile& earlier) { return earlier.base == file.base; });
  if (debug_files_.size() < most_kept_open) debug_files_.push_back(std::move(file));
}

void Symbols::add_file(std::string_view name, std::uint64_t start, std::uint64_t end) {
  if (files_.try_emplace(start, name, Extent{start, end - start}).second) ++size_;
}

Symbol Symbols::resolve(const std::string& name, Extent extent) const {
  if (extent.size != 0) return {name, extent.start, extent.start + extent.size};
  const auto next = by_address_.upper_bound(extent.start);
  return {name, extent.start, next == by_address_.end() ? std::numeric_limits<std::uint64_t>::max() : next->first};
}

std::optional<Symbol> Symbols::at(std::uint64_t address) const {
  for (const auto* names : {&by_address_, &files_}) {
    const auto after = names->upper_bound(address);
    if (after == names->begin()) continue;
    const auto& [name, extent] = std::prev(after)->second;
    if (const Symbol symbol = resolve(name, extent); address < symbol.end) return symbol;
  }
  return std::nullopt;
}

std::optional<Symbol> Symbols::named(std::string_view name) const {
  const auto found = by_name_.find(name);
  if (found == by_name_.end()) return std::nullopt;
  const auto& [start, size] = *found->second.begin();
  return resolve(found->first, {start, size});
}

std::string Symbols::describe(std::uint64_t address) const {
  const std::optional<Symbol> symbol = at(address);
  if (!symbol) return {};
  if (address == symbol->start) return demangled(symbol->name);
  return fmt::format("{}+{:#x}", demangled(symbol->name), address - symbol->start);
}

void Symbols::for_each(const std::function<void(const Symbol&)>& visit) const {
  for (const auto& [name, namesakes] : by_name_) {
    for (const auto& [start, size] : namesakes) visit(resolve(name, {start, size}));
  }
}

}  // namespace fpusim::isa
