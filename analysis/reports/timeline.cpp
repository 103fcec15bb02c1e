#include "analysis/reports/timeline.hpp"

#include <fmt/core.h>

#include <set>

#include "analysis/reports/life.hpp"
#include "analysis/reports/names.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

// The cycles that the columns of one block of the diagram stand for.
class Columns {
 public:
  // With `cuts`, a long time in which no instruction changes its phase, such as a miss, is shown by its two ends.
  explicit Columns(bool cuts) : longest_whole_(cuts ? 12 : UINT64_MAX) {}

  void add(const Life& life) {
    std::uint64_t cycle = life.first;
    changes_.insert(cycle);
    for (const Phase& phase : life.phases) changes_.insert(cycle += phase.cycles);
  }

  std::uint64_t width() const {
    std::uint64_t width = 0;
    for_each_span([&](std::uint64_t first, std::uint64_t end) { width += end - first; }, [&] { ++width; });
    return width;
  }

  // "|100      |110  ~|350"
  std::string ruler() const {
    std::string text;
    std::size_t column = 0;
    const auto number = [&](std::uint64_t first, std::uint64_t end) {
      for (std::uint64_t cycle = first; cycle < end; ++cycle, ++column) {
        const bool starts = text.empty() || text.ends_with(cut);
        if (!starts && (text.size() >= column || cycle % 10 != 0)) continue;
        text.resize(column, ' ');
        text += fmt::format("|{}", cycle);
      }
    };
    for_each_span(number, [&] {
      // A number that reaches the cut gives way, as the one after a cut cannot be worked out.
      if (text.size() > column) text.resize(text.rfind('|'));
      text.resize(column++, ' ');
      text += cut;
    });
    return text;
  }

  std::string track(const Life& life) const {
    std::string text;
    auto phase = life.phases.begin();
    std::uint64_t phase_begins = life.first;
    const auto draw = [&](std::uint64_t first, std::uint64_t end) {
      for (std::uint64_t cycle = first; cycle < std::min(end, life.end); ++cycle) {
        while (cycle >= phase_begins + phase->cycles) phase_begins += phase++->cycles;
        text += cycle < life.first ? ' ' : phase->letter;
      }
      if (end > life.end) phase = life.phases.end();
    };
    for_each_span(draw, [&] {
      if (phase != life.phases.end()) text += text.ends_with(' ') ? ' ' : cut;
    });
    return text;
  }

 private:
  static constexpr char cut = '~';
  static constexpr std::uint64_t kept_before = 2;
  static constexpr std::uint64_t kept_after = 7;  // room for the ruler's number

  // In order: shown(first, end) for cycles that have columns, and left_out() for each cut.
  void for_each_span(const auto& shown, const auto& left_out) const {
    for (auto next = std::next(changes_.begin()); next != changes_.end(); ++next) {
      const std::uint64_t first = *std::prev(next);
      if (*next - first <= longest_whole_) {
        shown(first, *next);
      } else {
        shown(first, first + kept_before);
        left_out();
        shown(*next - kept_after, *next);
      }
    }
  }

  std::uint64_t longest_whole_;
  std::set<std::uint64_t> changes_;
};

std::string legend(const pipeline::Design& design) {
  std::string text =
      "  . stalled   I issue   U unpack   A align   M multiply/add   D divide   N normalize   R round   F flag\n"
      "  X execute   L memory   - waiting   lower case: later stages share the cycle\n";
  if (is_drawn_from_fetch(design)) {
    text += fmt::format("  = fetch   : queued   _ finished   C commit   ~ cycles left out   stalls are counted at {}\n",
                        counting_point(design.host.kind));
  }
  return text;
}

}  // namespace

std::string timeline_text(const pipeline::Design& design, const Window& window) {
  // With the text on either side, a line then fits a wide terminal. A longer diagram goes on in another block.
  const std::uint64_t usual_width = is_drawn_from_fetch(design) ? 80 : 60;
  Table table("rrlll");
  for (auto next = window.begin(); next != window.end();) {
    std::vector<Life> lives;
    Columns columns{is_drawn_from_fetch(design)};
    for (auto passage = next; passage != window.end(); ++passage) {
      Life life = life_of(design, passage->issued, passage->waits);
      Columns wider = columns;
      wider.add(life);
      if (!lives.empty() && wider.width() > std::max(usual_width, columns.width())) break;
      columns = std::move(wider);
      lives.push_back(std::move(life));
    }

    if (next != window.begin()) table.add({});
    table.add({"#", "pc", "instruction", columns.ruler(), "waited for"});
    for (const Life& life : lives) {
      const auto& [issued, waits] = *next++;
      table.add({std::to_string(issued.number), fmt::format("{:x}", issued.pc),
                 isa::disassemble(issued.instruction, issued.pc), columns.track(life),
                 std::string{trim(describe(waits) + ' ' + describe_marks(issued))}});
    }
  }
  return fmt::format("{}\n{}\n{}", titled("Timeline", design.host.kind), table.text(), legend(design));
}

}  // namespace fpusim::analysis
