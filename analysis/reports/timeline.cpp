#include "analysis/reports/timeline.hpp"

#include <fmt/core.h>

#include <cctype>

#include "analysis/reports/names.hpp"
#include "support/table.hpp"

namespace fpusim::analysis {
namespace {

// With the text on either side, a line then fits a wide terminal. A longer diagram goes on in another block.
constexpr std::uint64_t block_cycles = 60;

// "|100      |110      |120"
std::string ruler(std::uint64_t first, std::uint64_t end) {
  std::string text;
  for (std::uint64_t cycle = first; cycle < end; ++cycle) {
    const bool has_room = text.empty() || text.size() < cycle - first;
    if (!has_room || (cycle != first && cycle % 10 != 0)) continue;
    text.resize(cycle - first, ' ');
    text += fmt::format("|{}", cycle);
  }
  return text;
}

}  // namespace

std::string stage_letters(const pipeline::Design& design, const Issued& issued) {
  std::string letters;
  for (const auto [first, last] : host::occupancy(design, issued.instruction, issued.issue)) {
    const char letter = step_letters[static_cast<int>(first)];
    letters += first == last ? letter : static_cast<char>(std::tolower(letter));
  }
  return letters;
}

std::string describe(std::span<const Wait> waits) {
  std::string text;
  for (const Wait& wait : waits) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", name_of(wait.cause), wait.cycles);
    if (wait.producer) text += fmt::format(" on #{}", wait.producer->number);
  }
  return text;
}

std::string timeline_text(const pipeline::Design& design, const Window& window) {
  Table table("rrlll");
  for (auto block = window.begin(); block != window.end();) {
    const std::uint64_t origin = first_cycle(block->issued, block->waits);
    std::uint64_t last_cycle = block->issued.done();
    auto end = block + 1;
    for (; end != window.end() && end->issued.done() < std::max(origin + block_cycles, last_cycle + 1); ++end) {
      last_cycle = std::max(last_cycle, end->issued.done());
    }

    if (block != window.begin()) table.add({});
    table.add({"#", "pc", "instruction", ruler(origin, last_cycle + 1), "waited for"});
    for (; block != end; ++block) {
      const auto& [issued, waits] = *block;
      std::string track(first_cycle(issued, waits) - origin, ' ');
      track.resize(issued.issue.cycle - origin, '.');
      table.add({std::to_string(issued.number), fmt::format("{:x}", issued.pc),
                 isa::disassemble(issued.instruction, issued.pc), track + 'I' + stage_letters(design, issued),
                 describe(waits)});
    }
  }
  return fmt::format(
      "Timeline\n{}\n"
      "  . stalled   I issue   U unpack   A align   M multiply/add   D divide   N normalize   R round   F flag\n"
      "  X execute   L memory   - waiting   lower case: later stages share the cycle\n",
      table.text());
}

}  // namespace fpusim::analysis
