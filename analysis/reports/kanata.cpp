#include "analysis/reports/kanata.hpp"

#include <fmt/core.h>

#include <limits>

#include "analysis/reports/life.hpp"
#include "analysis/reports/names.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();

std::string stage_name(char letter) {
  switch (letter) {
    case phase::fetch: return "fetch";
    case phase::queued: return "queued";
    case phase::stalled: return "stl";
    case phase::finished: return "finished";
    default: return {letter};
  }
}

}  // namespace

KanataLog::KanataLog(OutputFile& file, const pipeline::Design& design, const isa::Symbols& symbols, std::uint64_t start,
                     std::uint64_t length)
    : WaitObserver(is_drawn_from_fetch(design)),
      file_(file),
      design_(design),
      symbols_(symbols),
      start_(start),
      length_(length) {
  file_.write("Kanata\t0004\n");
}

std::uint64_t KanataLog::next_wanted(std::uint64_t number) const {
  if (number < start_) return start_;
  return number - start_ < length_ ? number : never;
}

void KanataLog::on_issue(const Issued& issued, std::span<const Wait> waits) {
  if (issued.number != next_wanted(issued.number)) return;
  const std::uint64_t id = issued.number - start_;
  const Life life = life_of(design_, issued, waits);
  std::uint64_t cycle = life.first;
  write_before(cycle);

  const std::string label = isa::disassemble(issued.instruction, issued.pc) + ' ' + describe_marks(issued);
  pending_[cycle] += fmt::format("I\t{0}\t{1}\t0\nL\t{0}\t0\t{2:x}: {3}\n", id, issued.number, issued.pc, trim(label));
  std::string note{trim(printable(symbols_.describe(issued.pc)) + " " + describe(waits))};
  // The format has no place for a title.
  if (id == 0) note += fmt::format("{}({})", note.empty() ? "" : " ", host_name(design_.host.kind));
  if (!note.empty()) pending_[cycle] += fmt::format("L\t{}\t1\t{}\n", id, note);

  add_stalls(issued, waits, id);
  for (const auto [letter, cycles] : life.phases) {
    if (issued.times || letter != phase::stalled) {
      pending_[cycle] += fmt::format("S\t{}\t0\t{}\n", id, stage_name(letter));
    }
    cycle += cycles;
  }
  pending_[cycle] += fmt::format("R\t{0}\t{0}\t0\n", id);
}

// On a host with stages of its own, a stall may overlap any of them. So it goes in a second lane, under its cause.
void KanataLog::add_stalls(const Issued& issued, std::span<const Wait> waits, std::uint64_t id) {
  std::uint64_t cycle = first_cycle(issued, waits);
  for (const Wait& wait : waits) {
    if (wait.drawn_cycles() == 0) continue;
    const std::string stage = issued.times ? fmt::format("1\t{}", name_of(wait.cause)) : "0\tstl";
    // Nothing can be logged of an instruction before its fetch.
    const std::uint64_t begin = issued.times ? std::max(cycle, issued.times->fetch) : cycle;
    cycle += wait.cycles;
    if (begin < cycle) pending_[begin] += fmt::format("S\t{}\t{}\n", id, stage);
    if (begin < cycle && issued.times) pending_[cycle] += fmt::format("E\t{}\t{}\n", id, stage);
    if (wait.producer >= start_) {
      pending_[issued.issue.cycle] += fmt::format("W\t{}\t{}\t0\n", id, wait.producer.value() - start_);
    }
  }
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
