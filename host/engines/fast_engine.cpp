#include "host/engines/fast_engine.hpp"

#include "host/engines/engines.hpp"
#include "host/parts/snapshot.hpp"

namespace fpusim::host {
namespace {

// Learning an edge is paid for with credit, counted in records: each recalled one earns 1, and every 48 timed without
// the graph earn 1. So a program that never repeats itself spends only a few hundredths of its time on learning.
constexpr std::int64_t cost_of_learning = 100;
constexpr std::int64_t credit_to_enter = 64 * cost_of_learning;
constexpr std::int64_t credit_for_first_graph = 4000 * cost_of_learning;
constexpr std::int64_t most_credit = 20'000 * cost_of_learning;
constexpr std::int64_t records_for_credit = 48;

// A short run is over before it could gain by the graph.
constexpr std::int64_t first_credit = credit_to_enter - 16'384 / records_for_credit;

constexpr std::size_t site_reach = std::size_t{UINT16_MAX} + 1;  // as far back as a stall can name its producer

}  // namespace

FastEngine::FastEngine(const Design& design, Observers observers, std::size_t graph_bytes)
    : details_(needs_of(observers)),
      timer_(make_fast_timer(design, details_)),
      host_(timer_->resumable()),
      lookups_(host_ != nullptr ? &host_->lookups() : nullptr),
      teller_(observers),
      most_bytes_(graph_bytes),
      credit_(first_credit),
      sites_(details_.producers && host_ != nullptr ? site_reach : 0) {}

void FastEngine::time(const isa::Batch& batch) {
  if (batch.ends_run() || batch.state != nullptr) leave_graph();
  if (batch.ends_run()) return time_on_host(batch);
  batch.walk.empty() ? time(RecordCursor{batch.records}, batch) : time(WalkCursor{batch.walk, *scratch_}, batch);
}

template <class Cursor>
void FastEngine::time(Cursor cursor, const isa::Batch& batch) {
  const isa::FpState* state = batch.state;
  while (!cursor.is_done()) {
    if (last_ == nullptr) {
      const std::span records = cursor.take_some();
      time_on_host({records, std::exchange(state, nullptr), batch.cycle_read_follows && cursor.is_done()});
      if (credit_ >= credit_to_enter) enter_graph();
      continue;
    }
    recall(cursor);
    if (cursor.is_done()) return;
    std::array<isa::LegStep, isa::Leg::longest> room;
    isa::Leg leg = cursor.leg(room);
    // Records that begin as an edge does may have been cut otherwise.
    if (parting_.check != nullptr) {
      const Edge* const sibling = parting_.check->edge;
      leg = {sibling->leg_id, {sibling->leg_steps, sibling->steps}, 0, sibling->words, sibling->redirects};
    }
    learn(leg, cursor.take(leg.steps.size()));
    if (credit_ < 0 || graph_->bytes() > most_bytes_) leave_graph();
  }
}

// Follows edges until the batch ends or parts from them.
template <class Cursor>
[[gnu::noinline]] void FastEngine::recall(Cursor& shared) {
  Cursor cursor = shared;  // which can stay in registers
  const std::uint64_t recalled_before = recalled_;
  parting_ = {};
  tape_.questions.clear();
  while (!cursor.is_done()) {
    Edge* edge = last_->successor;
    if (edge == nullptr || !cursor.is_at(*edge)) {
      edge = graph_->find(last_->to, cursor.leg_id());
      parting_.can_be_kept = edge == nullptr || cursor.is_at(*edge);
      if (edge == nullptr || !parting_.can_be_kept) break;
    }
    std::size_t visits = 1;
    if (edge->checks != nullptr) {
      edge = choose_edge(edge->checks, cursor.place());
      if (edge == nullptr) break;
    } else if (edge == last_) {
      visits = cursor.repeats(*edge);
    }

    if (teller_.leeway.spend(visits * edge->steps, visits * edge->cycles)) [[likely]] {
      teller_.count(*edge, visits);
      cursor.pass(*edge, visits);
    } else {
      shared = cursor;
      visits = pass_beyond_leeway(*edge, shared);
      cursor = shared;
    }
    cycle_ += visits * edge->cycles;
    recalled_ += visits * edge->steps;
    last_ = last_->successor = edge;
  }
  shared = cursor;
  credit_ = std::min(credit_ + static_cast<std::int64_t>(recalled_ - recalled_before), most_credit);
  host_is_behind_ = host_is_behind_ || recalled_ != recalled_before;
}

// For visits to an edge that the leeway cannot all hold. Passes those that it can, or else one, and gives how many.
template <class Cursor>
[[gnu::noinline]] std::size_t FastEngine::pass_beyond_leeway(Edge& edge, Cursor& cursor) {
  Leeway& leeway = teller_.leeway;
  const std::size_t visits =
      std::min(leeway.records / edge.steps, edge.cycles != 0 ? leeway.cycles / edge.cycles : SIZE_MAX);
  if (visits == 0) {
    teller_.tell_in_order(edge, cursor.take(edge.steps), cycle_);
    return 1;
  }
  leeway.spend(visits * edge.steps, visits * edge.cycles);
  teller_.count(edge, visits);
  cursor.pass(edge, visits);
  return visits;
}

// Asks the questions of a tree, beginning with one of its edges. Gives the edge that has the same answers, or null.
template <class Place>
[[gnu::always_inline]] inline Edge* FastEngine::choose_edge(const Check* check, Place place) {
  Lookups& lookups = *lookups_;
  for (check += lookups.still_holds(check->question); check->question.topic != Topic::end; ++check) {
    const std::uint64_t answer =
        lookups.answer(check->question, cycle_ + check->question.cycle, Subject<Place>{place, *check});
    if (answer == check->question.answer) continue;
    const Fork* fork = check->fork;
    while (fork != nullptr && fork->answer != answer) fork = fork->next;
    if (fork == nullptr) [[unlikely]] {
      part_at(*check, answer);
      return nullptr;
    }
    check = fork->check;
  }
  return check->edge;
}

// The lookups have moved on, so the host must be given the answers so far from the tape.
[[gnu::noinline]] void FastEngine::part_at(const Check& check, std::uint64_t answer) {
  for (const Check& asked : std::span{check.edge->checks, &check + 1}) tape_.questions.push_back(asked.question);
  tape_.questions.back().answer = answer;
  parting_.check = &check;
}

void FastEngine::learn(const isa::Leg& leg, std::span<const isa::Record> records) {
  restore_host();
  const Node* const from = last_->to;
  const std::uint64_t start = cycle_;
  const Counters before = host_->own_counters();
  tape_.records = records;
  tape_.start = start;
  lookups_->start_taping(tape_);
  Events events = timer_->time({records});
  lookups_->stop_taping();
  remember_sites(records);
  cycle_ = host_->next_cycle();
  credit_ -= cost_of_learning;

  last_ = &(entry_ = {});
  if (parting_.can_be_kept) {
    Edge& edge = *(last_ = &graph_->add(from, leg, tape_, parting_.check));
    edge.cycles = static_cast<std::uint32_t>(cycle_ - start);
    for (int counter = 0; counter < counter_count; ++counter) {
      edge.counted[counter] = static_cast<std::uint8_t>(host_->own_counters().values[counter] - before.values[counter]);
    }
    const std::span issues = graph_->keep(events.issues);
    for (Issue& issue : issues) issue.cycle -= start;
    edge.issues = issues.data();
    const std::span all_times = graph_->keep(events.times);
    for (StageTimes& times : all_times) times = {times.fetch - start, times.dispatch - start, times.commit - start};
    edge.times = details_.times ? all_times.data() : nullptr;
    edge.stalls = graph_->keep(events.stalls);
  }
  last_->to = present_node();
  events.earlier = from->earlier;
  teller_.tell(events, cycle_ - start);
}

void FastEngine::time_on_host(const isa::Batch& batch) {
  Events events = timer_->time(batch);
  remember_sites(batch.records);
  events.earlier = earlier_;
  teller_.tell(events, 0);  // outside the graph nothing is untold, so the cycles do not matter
  earlier_.clear();
  if (host_ != nullptr) credit_ += 1 + std::ssize(batch.records) / records_for_credit;
}

void FastEngine::enter_graph() {
  cycle_ = host_->next_cycle();
  if (cycle_ <= Snapshot::first_base) return;
  if (!graph_) credit_ = credit_for_first_graph;
  if (!graph_ || graph_->bytes() > most_bytes_) graph_ = std::make_unique<TimingGraph>();
  credit_ -= cost_of_learning;
  entry_ = {};
  entry_.to = present_node();
  last_ = &entry_;
}

void FastEngine::leave_graph() {
  if (last_ == nullptr) return;
  restore_host();
  teller_.catch_up();
  host_->own_counters() += teller_.take_counted();
  earlier_.assign(last_->to->earlier.begin(), last_->to->earlier.end());
  last_ = nullptr;
}

const Node* FastEngine::present_node() {
  Snapshot snapshot{cycle_ - 1, details_.producers};
  snapshot.bytes.reserve(512);
  host_->transfer(snapshot);
  std::ranges::sort(snapshot.producers);
  std::vector<Earlier> earlier;
  for (const std::uint16_t distance : snapshot.producers) {
    if (!earlier.empty() && earlier.back().distance == distance) continue;
    Earlier& site = earlier.emplace_back(sites_[(site_count_ - distance) % site_reach]);
    site.distance = distance;
    snapshot.value(site.pc);
    snapshot.value(site.instruction.word);
    snapshot.value(site.instruction.op);  // the parts of a Zcmp instruction share all else
  }
  return graph_->node(snapshot.bytes, timer_->cycle_count() - cycle_, earlier);
}

void FastEngine::restore_host() {
  if (!std::exchange(host_is_behind_, false)) return;
  Snapshot snapshot{cycle_ - 1, details_.producers, last_->to->state};
  host_->transfer(snapshot);
  for (const Earlier& site : last_->to->earlier) sites_[(site_count_ - site.distance) % site_reach] = site;
}

void FastEngine::remember_sites(std::span<const isa::Record> records) {
  if (sites_.empty()) return;
  for (const isa::Record& record : records) sites_[site_count_++ % site_reach] = {record.pc, record.instruction};
}

std::uint64_t run_fast(const Design& design, isa::Source& source, Observers observers) {
  FastEngine engine{design, observers};
  for (;;) {
    const isa::Batch batch = source.next(engine.cycle_count());
    engine.time(batch);
    if (batch.ends_run()) return engine.cycles();
  }
}

}  // namespace fpusim::host
