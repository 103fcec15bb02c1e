#include "analysis/reports/life.hpp"

#include <fmt/core.h>

#include <cctype>

#include "analysis/reports/names.hpp"

namespace fpusim::analysis {
namespace {

void add_until(Life& life, char letter, std::uint64_t end) {
  if (end <= life.end) return;
  if (life.phases.empty() || life.phases.back().letter != letter) life.phases.push_back({letter, 0});
  life.phases.back().cycles += end - life.end;
  life.end = end;
}

// From the issue to the result, but not beyond the cycle `limit`.
void add_execution(Life& life, const pipeline::Design& design, const Issued& issued, std::uint64_t limit) {
  std::uint64_t end = issued.issue.cycle + 1;
  add_until(life, phase::issue, std::min(end, limit));
  for (const auto [first, last] : host::occupancy(design, issued.instruction, issued.issue)) {
    const char letter = step_letters[static_cast<int>(first)];
    add_until(life, first == last ? letter : static_cast<char>(std::tolower(letter)), std::min(++end, limit));
  }
}

// The cycles of the instruction's last stalls, as far as those are not the front end's.
std::uint64_t stalls_after_fetch(std::span<const Wait> waits) {
  using enum host::Cause;
  std::uint64_t cycles = 0;
  for (const Wait& wait : waits) {
    const bool is_front_end = wait.cause == branch || wait.cause == fetch || wait.cause == icache_miss;
    cycles = is_front_end ? 0 : cycles + wait.drawn_cycles();
  }
  return cycles;
}

}  // namespace

Life life_of(const pipeline::Design& design, const Issued& issued, std::span<const Wait> waits) {
  const std::uint64_t issue = issued.issue.cycle;
  if (!issued.times) {
    Life life{first_cycle(issued, waits)};
    add_until(life, phase::stalled, issue);
    add_execution(life, design, issued, UINT64_MAX);
    return life;
  }
  const auto [fetch, dispatch, commit] = *issued.times;
  const std::uint64_t stalls = stalls_after_fetch(waits);
  const std::uint64_t stalled_from = stalls == 0 ? issue : std::min(issued.counted - stalls, issue);
  Life life{fetch};
  add_until(life, phase::fetch, std::min({dispatch, issue, std::max(stalled_from, fetch + 1)}));
  add_until(life, phase::queued, stalled_from);
  add_until(life, phase::stalled, std::min(issued.counted, issue));
  add_until(life, phase::queued, issue);
  add_execution(life, design, issued, commit);
  add_until(life, phase::finished, commit);
  add_until(life, phase::commit, commit + 1);
  return life;
}

std::string describe(std::span<const Wait> waits) {
  std::string text;
  for (const Wait& wait : waits) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", name_of(wait.cause), wait.cycles);
    if (wait.producer) text += fmt::format(" on #{}", *wait.producer);
  }
  return text;
}

std::string describe_marks(const Issued& issued) {
  std::string text;
  for (std::size_t bit = 0; issued.times && bit < mark_names.size(); ++bit) {
    if ((issued.issue.marks >> bit & 1) != 0) text += fmt::format("{}[{}]", text.empty() ? "" : " ", mark_names[bit]);
  }
  return text;
}

}  // namespace fpusim::analysis
