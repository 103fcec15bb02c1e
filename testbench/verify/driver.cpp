#include "testbench/verify/driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/text.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

// A unit that takes operations and never answers must not make the list of them endless.
constexpr std::size_t most_in_flight = 1024;

// Whether a reset comes before any input changes.
bool leads_to_reset(std::span<const Step> script) {
  const auto next = std::ranges::find_if(script, [](const Step& step) {
    return step.action != Step::Action::idle || step.operation != Step::no_operation;
  });
  return next != script.end() && next->action == Step::Action::reset;
}

}  // namespace

void Driver::play(std::span<const Step> script, Run& run, const std::filesystem::path& waveform) {
  run_ = &run;
  run.responses.clear();
  run.lapses.clear();
  run.breach.reset();
  abandon_flights();
  step_ = settled_step_ = longest_latency_ = 0;
  settled_responses_ = settled_lapses_ = cycle_ = progress_ = next_issue_ = tag_ = 0;
  stall_ = 0;
  was_valid_ = awaited_in_vain_ = false;
  try {
    dut_.restart(script.front().seed, waveform);
    power_on();
    for (; step_ < script.size(); ++step_) perform(script.subspan(step_));
    settle();
  } catch (const Breach& found) {
    run.breach = found;
  } catch (const DutStopped& stop) {
    run.breach = Breach{Breach::Kind::stopped, settled_step_, step_, stop.what()};
  }
  if (run.breach) {
    run.breach->last_step = std::min(run.breach->last_step, script.size() - 1);
    run.responses.resize(settled_responses_);
    run.lapses.resize(settled_lapses_);
  }
  for (Breach& lapse : run.lapses) lapse.last_step = std::min(lapse.last_step, script.size() - 1);
  run.cycles = cycle_;
  run.printed = dut_.take_output();
  if (!waveform.empty()) dut_.restart(0, {});
}

// Plays the first of these steps.
void Driver::perform(std::span<const Step> script) {
  const Step& step = script.front();
  if (wiring_.out_ready) stall_ = std::max<int>(stall_, step.stall);
  if (step.action == Step::Action::power_on) return;
  if (step.action == Step::Action::wait) return settle();
  if (step.action == Step::Action::issue) {
    while (!may_issue(step)) cycle();
  }
  if (step.operation != Step::no_operation) inputs_.drive(step);
  if (wiring_.enable && step.stall != 0) freeze(step.stall);
  if (step.action == Step::Action::issue) {
    if (step.awaits && !awaited_in_vain_) awaiting_since_ = std::min(awaiting_since_, cycle_);
    issue(step);
    if (timing_.hold_inputs && !leads_to_reset(script.subspan(1))) drain();
  } else if (step.action == Step::Action::flush) {
    flush();
  } else if (step.action == Step::Action::reset) {
    reset_in_flight();
  } else {
    cycle();
  }
}

bool Driver::may_issue(const Step& step) const {
  if (cycle_ < next_issue_ || flights_.size() >= most_in_flight) return false;
  if (timing_.max_in_flight != 0 && std::ssize(flights_) >= timing_.max_in_flight) return false;
  if (wiring_.in_tag) return flights_.size() >> wiring_.in_tag.width() == 0;
  if (wiring_.out_valid) return true;
  // Two results cannot be read in one cycle, and a unit with a ready pin may take this operation at any later time.
  const auto due = [&](int operation, std::uint64_t start) {
    return start + wiring_.operations[operation].latency.value_or(0);
  };
  const std::uint64_t earliest = due(step.operation, cycle_);
  return std::ranges::none_of(flights_, [&](const Flight& flight) {
    const std::uint64_t other = due(flight.operation, flight.accepted);
    return other == earliest || (other > earliest && wiring_.channels[0].ready);
  });
}

std::uint64_t Driver::free_tag() {
  // An odd stride visits every tag, and this one changes the high bits too.
  constexpr std::uint64_t stride = 0x9e3779b5;
  do {
    tag_ = (tag_ + stride) & ((std::uint64_t{1} << wiring_.in_tag.width()) - 1);
  } while (std::ranges::count(flights_, tag_, &Flight::tag) != 0);
  return tag_;
}

void Driver::issue(const Step& step) {
  const std::uint64_t tag = wiring_.in_tag ? free_tag() : 0;
  if (wiring_.in_tag) wiring_.in_tag.put(tag);
  if (flights_.empty()) progress_ = cycle_;
  const std::uint32_t first_step = flights_.empty() ? step_ : flights_.front().step;
  flights_.push_back({step_, first_step, never, tag, step.operation, step.hold, false});
  if (wiring_.channels.size() > 1) return offer_apart(step);
  const Field& valid = wiring_.channels[0].valid;
  if (valid) valid.set(true);
  while (cycle(1, 1) == 0) {
  }
  if (valid) valid.set(false);
}

// Each operand has its own handshake, and its pins carry junk whenever it is not on offer.
void Driver::offer_apart(const Step& step) {
  const std::vector<OperandWiring>& operands = wiring_.operations[step.operation].operands;
  unsigned wanted = 0;
  for (const OperandWiring& operand : operands) wanted |= 1U << operand.channel;
  for (int elapsed = 0; wanted != 0; ++elapsed) {
    unsigned offered = 0;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      const unsigned channel = 1U << operands[i].channel;
      if (elapsed <= step.delay[i]) progress_ = cycle_;
      if (elapsed == step.delay[i]) inputs_.drive_operand(step, i);
      if (elapsed >= step.delay[i]) offered |= wanted & channel;
      if ((offered & channel) == 0 && step.junk != 0 && !timing_.hold_inputs) operands[i].field.fill(step.junk);
      wiring_.channels[operands[i].channel].valid.set((offered & channel) != 0);
    }
    wanted &= ~cycle(offered, wanted);
  }
  for (const Channel& channel : wiring_.channels) channel.valid.set(false);
}

void Driver::drain() {
  while (!flights_.empty()) cycle();
}

// Waits long enough past the last result for one too many to show itself.
void Driver::settle() {
  drain();
  if (wiring_.out_valid) {
    constexpr std::uint32_t longest_watch = 256;
    for (auto left = stall_ + std::min(longest_latency_, longest_watch) + 2; left > 0; --left) cycle();
  }
  settled_step_ = step_ + 1;
  settled_responses_ = run_->responses.size();
  settled_lapses_ = run_->lapses.size();
}

void Driver::bare_cycle() {
  if (wiring_.clock) wiring_.clock.set(false);
  dut_.eval();
  if (!wiring_.clock) return;
  wiring_.clock.set(true);
  dut_.eval();
}

unsigned Driver::cycle(unsigned offered, unsigned wanted) {
  bool stalled = stall_ > 0 || awaiting_since_ != never;
  if (wiring_.out_ready) wiring_.out_ready.set(!stalled);
  if (wiring_.clock) wiring_.clock.set(false);
  dut_.eval();

  bool delivers = wiring_.out_valid && !stalled && result_offered();
  Flight* flight = delivers ? flight_of_result() : nullptr;
  if (flight != nullptr && flight->hold > 0) {
    // Ready falls only on seeing valid, so a unit that moves only while ready is high still gets this far.
    --flight->hold;
    stalled = true;
    delivers = was_valid_ = false;
    wiring_.out_ready.set(false);
    dut_.eval();
  }

  if (stalled || handshake_.is_pending()) watch_handshake(stalled);

  unsigned taken = 0;
  for (std::size_t i = 0; offered >> i != 0; ++i) {
    const Field& ready = wiring_.channels[i].ready;
    if (!ready || ready.is_set()) taken |= offered & 1U << i;
  }
  if (taken != 0) progress_ = cycle_;
  if (taken != 0 && taken == wanted) {
    flights_.back().accepted = cycle_;
    flights_.back().unhindered = flights_.size() == 1;
    next_issue_ = cycle_ + timing_.interval;
  }
  if (stalled) {
    stall_ = std::max(stall_ - 1, 0);
    progress_ = cycle_;
    if (!flights_.empty()) flights_.front().unhindered = false;
  }

  if (!wiring_.out_valid) {
    flight = flight_of_result();
    delivers = flight != nullptr;
  }
  if (delivers) retire(flight);
  if (wiring_.clock) {
    wiring_.clock.set(true);
    dut_.eval();
  }
  ++cycle_;
  if (cycle_ - progress_ > static_cast<std::uint64_t>(timing_.timeout)) check_progress();
  return taken;
}

void Driver::watch_handshake(bool stalled) {
  if (awaiting_since_ != never) await_valid();
  // Such a pin is high long after its result was taken, so it makes no offer.
  if (timing_.sticky_valid) return;
  const Flight* flight = flight_of_result();
  const auto lapse = handshake_.observe(stalled, flight != nullptr ? std::optional{flight->operation} : std::nullopt);
  if (!lapse) return;
  run_->lapses.push_back({lapse->kind, settled_step_, step_, fmt::format("in cycle {} {}", cycle_, lapse->detail)});
}

// If the result does not come once ready is high either, it is lost, and that breach takes the lapse's place.
void Driver::await_valid() {
  const bool valid = wiring_.out_valid.is_set();
  if (!valid && cycle_ - awaiting_since_ <= static_cast<std::uint64_t>(timing_.timeout)) return;
  awaiting_since_ = never;
  awaited_in_vain_ = !valid;
  if (valid || liberties_.valid_waits_for_ready) return;
  run_->lapses.push_back(
      {Breach::Kind::waits_for_ready, settled_step_, step_,
       fmt::format("out_valid stayed low for {}, until out_ready rose", counted(timing_.timeout, "cycle"))});
}

bool Driver::result_offered() {
  const bool valid = wiring_.out_valid.is_set();
  if (!timing_.sticky_valid) return valid;
  // Such a pin may well be high from the reset on.
  return !std::exchange(was_valid_, valid) && valid && !flights_.empty() && flights_.front().accepted != never;
}

Driver::Flight* Driver::flight_of_result() {
  const std::uint64_t tag = wiring_.out_tag ? wiring_.out_tag.get() : 0;
  for (Flight& flight : flights_) {
    const auto latency = static_cast<std::uint64_t>(wiring_.operations[flight.operation].latency.value_or(0));
    if (wiring_.out_valid ? flight.tag == tag : flight.accepted != never && flight.accepted + latency == cycle_) {
      return &flight;
    }
  }
  return nullptr;
}

void Driver::retire(Flight* flight) {
  if (flight == nullptr || flight->accepted == never) {
    const std::string tag = wiring_.out_tag ? fmt::format(" with tag {}", wiring_.out_tag.get()) : "";
    breach(Breach::Kind::extra,
           fmt::format("in cycle {0} a result{1} came, and no operation{1} was in flight", cycle_, tag));
  }
  // A result that overtakes may have taken the older one's turn on the pins.
  if (wiring_.out_valid && flight != flights_.data()) flights_.front().unhindered = false;
  const OperationWiring& operation = wiring_.operations[flight->operation];
  Response& response = run_->responses.emplace_back();
  operation.result.read(response.value);
  response.flags = operation.read_flags();
  response.step = flight->step;
  response.first_step = flight->first_step;
  response.last_step = step_;
  response.latency = static_cast<std::uint32_t>(cycle_ - flight->accepted);
  response.cycle = cycle_;
  response.unhindered = flight->unhindered;
  longest_latency_ = std::max(longest_latency_, response.latency);
  progress_ = cycle_;
  flights_.erase(flights_.begin() + (flight - flights_.data()));
}

void Driver::check_progress() const {
  if (flights_.empty()) return;
  const std::string waited = with_separators(timing_.timeout);
  const auto owed = std::ranges::count_if(flights_, [](const Flight& flight) { return flight.accepted != never; });
  if (owed == 0) breach(Breach::Kind::hang, fmt::format("the last operation was not taken in {} cycles", waited));
  if (!wiring_.out_valid) return;
  breach(Breach::Kind::lost, fmt::format("{} still missing after {} cycles", counted(owed, "result"), waited));
}

void Driver::breach(Breach::Kind kind, std::string detail) const {
  throw Breach{kind, settled_step_, step_, std::move(detail)};
}

}  // namespace fpusim::testbench::verify
