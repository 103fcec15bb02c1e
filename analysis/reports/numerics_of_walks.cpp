// A walk has no results, so the numerical profile works them out again from the operands. Nearly always the only event
// is an inexact result at a site that has had one before, and a quick survey counts those for a loop's passes at once.
#include "analysis/reports/numerics.hpp"
#include "ieee754/host/cpu.hpp"
#include "isa/csr.hpp"
#include "isa/fp_execute.hpp"

namespace fpusim::analysis {
namespace {

constexpr std::size_t plan_count = 4093;  // a prime, since legs' ids share their low bits

bool may_have_event(const isa::Instruction& instruction) {
  using enum isa::FpOperation;
  const isa::FpOperation operation = isa::fp_meaning(instruction.op).operation;
  if (instruction.kind == isa::Kind::fp_misc) return operation >= minimum_number && operation <= less_equal_quiet;
  return instruction.kind >= isa::Kind::fp_add && instruction.kind < isa::Kind::fp_misc;
}

isa::Visit later_visit(isa::Visit first, std::size_t passes) {
  return isa::Visit{first.words() + passes * first.leg().words};
}

}  // namespace

isa::Notes Numerics::notes() {
  isa::Notes notes;
  for (auto kind = static_cast<std::size_t>(isa::Kind::fp_add); isa::Kind(kind) <= isa::Kind::fp_misc; ++kind) {
    notes.operands.set(kind);
  }
  return notes;
}

void Numerics::observe(const isa::Batch& batch) {
  for (const isa::Record& record : batch.records) observe(record, count_++);
  if (batch.walk.empty()) return;
  if (count_ >= inexact_reach_ && batch.walk.is_ordinary && !architecture_.zcmp) {
    count_ += batch.walk.instructions;  // each is one record
    return;
  }
  const ieee754::host::DefaultModes host_modes;
  for (isa::Visit visit = batch.walk.begin(); visit != batch.walk.end();) {
    const isa::Visit first = visit;
    const std::size_t words = first.leg().words;
    std::size_t count = 0;
    for (; visit != batch.walk.end() && &visit.leg() == &first.leg(); ++count)
      visit = isa::Visit{visit.words() + words};
    observe_visits(first, count, batch.walk.frm);
    count_ += count * first.leg().steps.size();
  }
}

// For visits to one leg, one after another.
inline void Numerics::observe_visits(isa::Visit first, std::size_t count, unsigned frm) {
  const isa::Leg& leg = first.leg();
  std::vector<Watched>& all = plan_for(leg).watched;
  const bool counts_inexact = count_ < inexact_reach_;
  const bool crosses_reach = counts_inexact && count_ + count * leg.steps.size() > inexact_reach_;
  if (!crosses_reach && std::ranges::all_of(all, [&](Watched& watched) { return survey(watched, first, count, frm); }))
      [[likely]] {
    if (!counts_inexact) return;
    for (const Watched& watched : all) {
      if (watched.inexact != nullptr) watched.inexact->count += watched.found;
      totals_[inexact].count += watched.found;
    }
    return;
  }
  for (std::size_t pass = 0; pass < count; ++pass) {
    for (Watched& watched : all) {
      const isa::Record record = record_of(later_visit(first, pass), watched.step, frm);
      const std::uint64_t number = count_ + pass * leg.steps.size() + watched.step;
      observe(record, number);
      if ((record.flags >> inexact & 1) != 0 && number < inexact_reach_)
        watched.inexact = &sites_[{record.pc, record.instruction}][inexact];
    }
  }
}

inline Numerics::Plan& Numerics::plan_for(const isa::Leg& leg) {
  if (plans_.empty()) plans_.resize(plan_count);
  Plan& plan = plans_[leg.id % plan_count];
  if (std::exchange(plan.leg_id, leg.id) == leg.id) return plan;
  plan.watched.clear();
  for (std::size_t step = 0; step < leg.steps.size(); ++step) {
    const isa::Instruction& instruction = leg.steps[step].instruction;
    if (!may_have_event(instruction)) continue;
    const bool rounds = isa::fp_meaning(instruction.op).has_rounding;
    const unsigned mode = rounds ? isa::rounding_mode(instruction.word, isa::dynamic_rounding) : 0;
    const bool is_dynamic = mode == isa::dynamic_rounding;
    plan.watched.push_back(
        {step, mode == 0 || is_dynamic ? isa::surveyor_for(instruction, architecture_) : nullptr, is_dynamic});
  }
  return plan;
}

// Whether counting its inexact results tells all.
inline bool Numerics::survey(Watched& watched, isa::Visit first, std::size_t count, unsigned frm) const {
  const isa::Leg& leg = first.leg();
  const bool is_quick = watched.surveyor != nullptr && (frm == 0 || !watched.is_dynamic);
  watched.found = 0;
  for (std::size_t pass = 0; pass < count; ++pass) {
    if (is_quick) {
      const std::uint64_t* operands = later_visit(first, pass).words() + leg.steps[watched.step].note;
      const isa::Survey quick = watched.surveyor(operands, leg.words, count - pass);
      watched.found += quick.inexact;
      pass += quick.ordinary;
      if (pass == count) break;
    }
    const unsigned events = events_of(record_of(later_visit(first, pass), watched.step, frm));
    if ((events & ~(1U << inexact)) != 0) return false;
    watched.found += events != 0;
  }
  return watched.found == 0 || watched.inexact != nullptr || count_ >= inexact_reach_;
}

isa::Record Numerics::record_of(isa::Visit visit, std::size_t step, unsigned frm) const {
  isa::Record record;
  describe(visit, visit.leg().steps[step], record);
  const isa::FpResult result = isa::execute_fp(record.instruction, record.operands, frm, architecture_);
  record.result = result.value;
  record.flags = result.flags;
  return record;
}

}  // namespace fpusim::analysis
