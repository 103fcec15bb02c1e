#include "isa/system/lists/regions.hpp"

#include <set>

#include "support/error.hpp"

namespace fpusim::isa {

std::vector<AddressRange> locate_regions(const std::vector<MarkedRegion>& regions, Image& image) {
  std::vector<AddressRange> ranges;
  std::set<std::string_view> labels;
  Symbols others;
  for (const MarkedRegion& region : regions) {
    labels.insert({region.first_label, region.end_label});
    const std::optional<Symbol> first = image.symbols.named(region.first_label);
    const std::optional<Symbol> end = image.symbols.named(region.end_label);
    if (!first && !end) continue;  // the assembler's conditions left it out
    if (!first || !end || first->start < image.text.start || end->start < first->start || end->start > image.text.end) {
      throw InputError(region.place + ": this region must begin and end in the same section of code");
    }
    if (first->start == end->start) continue;
    ranges.push_back({first->start, end->start});
    if (!region.name.empty()) others.add(region.name, first->start, end->start - first->start);
  }
  image.symbols.for_each([&](const Symbol& symbol) {
    if (!labels.contains(symbol.name)) others.add(symbol.name, symbol.start);
  });
  image.symbols = std::move(others);
  return ranges;
}

}  // namespace fpusim::isa
