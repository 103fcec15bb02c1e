#include "host/engines/pinned_cluster.hpp"

#include <fmt/format.h>

#include "host/engines/timer.hpp"

namespace fpusim::host {
namespace {

using pipeline::ClusterRequest;
using pipeline::Hazard;

constexpr int tag_count = 1 << pipeline::tag_width;
constexpr std::array source_names{"rs1", "rs2", "rs3"};

// Hands on one record at a time, so that the events before a mismatch have reached the observers.
class OneByOne final : public isa::Source {
 public:
  explicit OneByOne(isa::Source& source) : source_(source) {}

  isa::Batch next(std::uint64_t cycle) override {
    if (rest_.records.empty()) rest_ = source_.next(cycle);
    if (rest_.records.empty()) return rest_;
    const isa::Batch first{rest_.records.first(1), std::exchange(rest_.state, nullptr),
                           rest_.records.size() == 1 && rest_.cycle_read_follows};
    rest_.records = rest_.records.subspan(1);
    return first;
  }

 private:
  isa::Source& source_;
  isa::Batch rest_;
};

bool operator==(pipeline::Origin a, pipeline::Origin b) {
  return a.cycle == b.cycle && a.slot == b.slot;
}

}  // namespace

PinnedCluster::PinnedCluster(const Design& design, ClusterDisturber* disturber)
    : ClusterPort(design),
      design_(design),
      rules_(design),
      disturber_(disturber),
      simulation_(design),
      dataflow_(design, "model") {}

std::uint64_t PinnedCluster::run(isa::Source& source, Observers observers) try {
  const std::unique_ptr<Timer> host = make_host(design_, needs_of(observers), *this);
  OneByOne records{source};
  std::vector<Stall> stalls;
  for (std::uint64_t reported = 0;;) {
    const isa::Batch batch = records.next(host->cycle_count());
    Events events = host->time(batch);
    const std::uint64_t added = simulation_.cycles() - work_.now;
    if (const std::uint64_t frozen = added - std::exchange(reported, added); frozen > 0) {
      stalls.assign(events.stalls.begin(), events.stalls.end());
      stalls.push_back({static_cast<std::uint32_t>(events.records.size()), static_cast<std::uint32_t>(frozen),
                        Cause::back_pressure, 0});
      events.stalls = stalls;
    }
    for (Observer* observer : observers) observer->observe(events);
    if (!batch.records.empty()) continue;
    dataflow_.finish();
    return host->cycles() + added;
  }
} catch (Mismatch& mismatch) {
  if (mismatch.cycle == 0) mismatch.cycle = simulation_.cycles();
  throw;
}

void PinnedCluster::squash(std::uint64_t first) {
  dataflow_.squash(first);
  for (Flight& flight : work_.flights) flight.is_squashed |= flight.number >= first;
}

void PinnedCluster::pass_to(std::uint64_t cycle, std::uint64_t oldest) {
  dataflow_.commit_before(oldest);
  step_to(cycle);
}

void PinnedCluster::settle(std::uint64_t cycle) {
  step_to(cycle);
  dataflow_.finish();
}

ClusterPort::Reply PinnedCluster::decide(const isa::Record& record, std::uint64_t number, std::uint64_t cycle,
                                         int port) {
  step_to(cycle);
  offered_[port] = {record, number};
  if (cycle < work_.now) {
    throw blame({"operands", "cycle", {"cluster", std::to_string(work_.now)}, {"host", std::to_string(cycle)}},
                offered_at(port));
  }
  const pipeline::Timing timing = rules_.actual(record);
  ClusterRequest& request = simulation_.inputs.issue[port];
  request = dataflow_.request(number);
  take_operands(request, number);
  request.tag = free_tag(cycle + timing.rule.latency);
  simulation_.settle();

  const pipeline::ClusterReply& reply = simulation_.wires().reply[port].read();
  const Hazard hazard{reply.stall};
  if (reply.ready != (hazard == Hazard::none)) {
    throw blame(
        {"pins", "issue_ready", {"issue_stall", std::to_string(reply.stall)}, {"model", reply.ready ? "1" : "0"}},
        offered_at(port));
  }
  // The pins do not tell of a stop at a zero remainder. The result must come in the cycle that the rules give for it.
  pipeline::Rule rule = timing.rule;
  if (reply.exits_early) {
    rule.latency = static_cast<std::uint8_t>(design_.div.early_exit_latency);
  } else if (!rule.may_stop) {
    rule.latency = reply.latency;
  }
  if (reply.ready) {
    last_tag_ = request.tag;
    work_.flights.push_back(
        {request, number, cycle, cycle + rule.latency, {simulation_.datapath().now(), port}, timing.held});
  }
  return {hazard, rule};
}

const Flight* PinnedCluster::flight_where(const auto& matches) const {
  const auto found = std::ranges::find_if(work_.flights, matches);
  return found != work_.flights.end() ? &*found : nullptr;
}

// Checks that each operand can be read by now, and names the result that a late addend will be.
void PinnedCluster::take_operands(ClusterRequest& request, std::uint64_t number) const {
  for (int index = 0; index < pipeline::operand_count; ++index) {
    Dataflow::Operand operand = dataflow_.operand(number, index);
    if (operand.readable && *operand.readable <= work_.now) continue;
    const auto writes = [&](const Flight& flight) { return flight.number == operand.writer && !flight.is_squashed; };
    if (const Flight* writer = operand.readable ? nullptr : flight_where(writes)) {
      const int lead = rules_.addend_lead(dataflow_.instruction(writer->number).record.instruction);
      if (index == pipeline::operand_count - 1 && writer->due <= work_.now + lead) {
        request.addend_wait = static_cast<std::uint8_t>(writer->due - work_.now);
        request.addend_tag = writer->request.tag;
        continue;
      }
      operand.readable = writer->due + (design_.fpu.bypass ? 0 : 1);
    }
    throw used_too_soon(source_names[index], operand.readable, work_.now, dataflow_.instruction(number));
  }
}

// More operations may be in flight than there are tags. But a result is known by its cycle and its tag, so it is
// enough that those of one cycle differ.
std::uint8_t PinnedCluster::free_tag(std::uint64_t due) const {
  std::uint8_t tag = last_tag_;
  do {
    tag = static_cast<std::uint8_t>((tag + 1) % tag_count);
  } while (flight_where([&](const Flight& flight) { return flight.due == due && flight.request.tag == tag; }));
  return tag;
}

void PinnedCluster::step_to(std::uint64_t cycle) {
  if (!std::exchange(has_begun_, true)) simulation_.reset();
  while (work_.now < cycle) {
    end_cycle();
    begin_cycle();
  }
}

void PinnedCluster::begin_cycle() {
  if (disturber_ != nullptr) disturber_->interpose(simulation_, work_);
  const bool is_busy = !work_.flights.empty();
  for (int port = 0; port < design_.fpu.write_ports; ++port) take_result(port);
  if (const Flight* late = flight_where([&](const Flight& flight) { return flight.due == work_.now; })) {
    fail("valid", fmt::format("a result with the tag {}", late->request.tag), "none", late);
  }
  if (simulation_.wires().busy.read() != is_busy) fail("busy", is_busy ? "1" : "0", is_busy ? "0" : "1", nullptr);
}

void PinnedCluster::take_result(int port) {
  const pipeline::ClusterResult& result = simulation_.wires().result[port].read();
  if (!result.valid) return;
  const auto has_tag = [&](const Flight& flight) { return flight.request.tag == result.tag; };
  const Flight* due = flight_where([&](const Flight& flight) { return flight.due == work_.now && has_tag(flight); });
  if (due == nullptr) fail("valid", "none", fmt::format("a result with the tag {}", result.tag), flight_where(has_tag));

  finished_[port] = dataflow_.instruction(due->number);
  finished_origins_.emplace_back(due->origin, port);
  dataflow_.check(due->number, result);
  if (!due->is_squashed) dataflow_.deliver(due->number, result, due->issued, work_.now);
  work_.flights.erase(work_.flights.begin() + (due - work_.flights.data()));
  if (design_.addend_delay == 0) return;
  for (Flight& flight : work_.flights) {
    ClusterRequest& request = flight.request;
    if (flight.issued + request.addend_wait != work_.now || request.addend_tag != result.tag) continue;
    request.c = result.value;
    request.addend_wait = 0;
  }
}

void PinnedCluster::end_cycle() {
  const pipeline::ClusterReply& first = simulation_.wires().reply[0].read();
  if (!offered_[0] || first.ready) {
    work_.served = 0;
  } else if (Hazard{first.stall} == Hazard::subnormal) {
    ++work_.served;
    work_.held = simulation_.inputs.issue[0];
  }
  if (disturber_ != nullptr) disturber_->disturb(simulation_);
  simulation_.end_cycle();
  ++work_.now;
  for (auto& instruction : offered_) instruction.reset();
  for (auto& instruction : finished_) instruction.reset();
  finished_origins_.clear();
}

void PinnedCluster::fail(const char* field, std::string due, std::string model, const Flight* flight) const {
  throw blame({"result", field, {"due", std::move(due)}, {"model", std::move(model)}},
              flight != nullptr ? &dataflow_.instruction(flight->number) : nullptr);
}

const NumberedRecord* PinnedCluster::started_at(pipeline::Origin origin) const {
  for (const auto& [finished, port] : finished_origins_) {
    if (finished == origin) return result_at(port);
  }
  const Flight* found = flight_where([&](const Flight& flight) { return flight.origin == origin; });
  return found != nullptr ? &dataflow_.instruction(found->number) : nullptr;
}

// In a cycle that the disturber has added, the host has not yet taken the result that is on the pins.
const NumberedRecord* PinnedCluster::result_at(int port) const {
  if (finished_[port]) return &*finished_[port];
  const pipeline::ClusterResult& result = simulation_.wires().result[port].read();
  const Flight* found = flight_where([&](const Flight& flight) {
    return result.valid && flight.due == work_.now && flight.request.tag == result.tag;
  });
  return found != nullptr ? &dataflow_.instruction(found->number) : nullptr;
}

}  // namespace fpusim::host
