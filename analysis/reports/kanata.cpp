#include "analysis/reports/kanata.hpp"

#include <fmt/core.h>

#include <limits>

#include "analysis/reports/names.hpp"
#include "analysis/reports/timeline.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {

constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();

KanataLog::KanataLog(OutputFile& file, const pipeline::Design& design, const isa::Symbols& symbols, std::uint64_t start,
                     std::uint64_t length)
    : file_(file), design_(design), symbols_(symbols), start_(start), length_(length) {
  file_.write("Kanata\t0004\n");
}

std::uint64_t KanataLog::next_wanted(std::uint64_t number) const {
  if (number < start_) return start_;
  return number - start_ < length_ ? number : never;
}

void KanataLog::on_issue(const Issued& issued, std::span<const Wait> waits) {
  if (issued.number != next_wanted(issued.number)) return;
  const std::uint64_t id = issued.number - start_;
  std::uint64_t cycle = first_cycle(issued, waits);
  write_before(cycle);

  pending_[cycle] += fmt::format("I\t{0}\t{1}\t0\nL\t{0}\t0\t{2:x}: {3}\n", id, issued.number, issued.pc,
                                 isa::disassemble(issued.instruction, issued.pc));
  const std::string note{trim(printable(symbols_.describe(issued.pc)) + " " + describe(waits))};
  if (!note.empty()) pending_[cycle] += fmt::format("L\t{}\t1\t{}\n", id, note);

  const auto begin_stage = [&](std::string_view name) { pending_[cycle] += fmt::format("S\t{}\t0\t{}\n", id, name); };
  for (const Wait& wait : waits) {
    if (wait.drawn_cycles() == 0) continue;
    begin_stage("stl");
    if (wait.producer && wait.producer->number >= start_) {
      pending_[issued.issue.cycle] += fmt::format("W\t{}\t{}\t0\n", id, wait.producer->number - start_);
    }
    cycle += wait.cycles;
  }
  char previous = 0;
  for (const char& letter : 'I' + stage_letters(design_, issued)) {
    if (letter != previous) begin_stage({&letter, 1});
    previous = letter;
    ++cycle;
  }
  pending_[cycle] += fmt::format("R\t{0}\t{0}\t0\n", id);
}

void KanataLog::write_before(std::uint64_t cycle) {
  for (auto entry = pending_.begin(); entry != pending_.end() && entry->first < cycle; entry = pending_.erase(entry)) {
    const auto& [when, lines] = *entry;
    file_.write(written_cycle_ ? fmt::format("C\t{}\n", when - *written_cycle_) : fmt::format("C=\t{}\n", when));
    file_.write(lines);
    written_cycle_ = when;
  }
}

void KanataLog::finish() {
  write_before(never);
}

}  // namespace fpusim::analysis
