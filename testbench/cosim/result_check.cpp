#include "testbench/cosim/result_check.hpp"

#include <fmt/core.h>

#include "host/simple/core.hpp"

namespace fpusim::testbench {

ResultCheck::ResultCheck(const isa::Architecture& architecture, isa::Source& source, rtl::RtlFpu& rtl,
                         Twins<rtl::RtlFpu>& twins, const std::optional<Stress>& stress)
    : architecture_(architecture),
      source_(source),
      rtl_(rtl),
      twins_(twins),
      stress_(stress),
      random_(stress ? stress->seed : 0) {}

isa::Batch ResultCheck::next(std::uint64_t cycle) try {
  if (counts_.cycles == 0) {
    rtl_.reset_n.set(1);
    load_state({});
  }
  const isa::Batch batch = source_.next(cycle);
  if (batch.state != nullptr) load_state(*batch.state);
  for (const isa::Record& record : batch.records) {
    const std::uint64_t number = number_++;
    if (isa::goes_to_fpu(record.instruction.kind)) {
      issue({record, number}, host::request_of(record, architecture_.xlen));
    }
  }
  if (batch.records.empty()) drain();
  return batch;
} catch (const rtl::RtlStopped& stop) {
  fail("assertions", "none", stop.what(), nullptr);
} catch (host::Mismatch& mismatch) {
  mismatch.cycle = counts_.cycles;
  throw;
}

void ResultCheck::load_state(const isa::FpState& state) {
  drain();
  const CosimCounts before = counts_;
  const auto format = static_cast<std::uint8_t>(pipeline::widest_format(architecture_));
  for (std::size_t number = 0; number < state.registers.size(); ++number) {
    load_ = {true, static_cast<std::uint8_t>(number), format, state.registers[number]};
    drain();
  }
  issue({{.instruction = {.kind = isa::Kind::fp_csr}, .unknown = true}, number_}, host::fcsr_write(state.fcsr));
  counts_.unchecked = before.unchecked;
}

void ResultCheck::issue(const Entry& entry, const pipeline::IssueRequest& request) {
  const isa::Instruction& instruction = entry.record.instruction;
  rtl_.issue.write(0, request);
  pipeline::IssueReply reply;
  while (!reply.ready) reply = cycle(&entry);
  rtl_.issue.write(0, {});

  if (reply.illegal || instruction.kind == isa::Kind::fp_illegal) {
    if (is_checked(entry)) expect("illegal", instruction.kind == isa::Kind::fp_illegal, reply.illegal, &entry);
    if (reply.illegal) return;
  }
  if (instruction.kind == isa::Kind::fp_load && stress_ && entry.number >= stress_->late_loads_from) {
    late_loads_.add(host::load_of(entry.record));
  } else if (instruction.kind == isa::Kind::fp_load) {
    load_ = host::load_of(entry.record);
  } else if (instruction.kind == isa::Kind::fp_store) {
    stores_.push_back(entry);
  } else {
    results_.push_back(entry);
    // The order of writes to x registers is the host's to keep.
    if (!isa::is_fp(instruction.rd)) drain();
  }
}

void ResultCheck::drain() {
  while (load_ || !late_loads_.empty() || !results_.empty() || !stores_.empty()) {
    cycle(!results_.empty() ? &results_.front() : (stores_.empty() ? nullptr : &stores_.front()));
  }
}

pipeline::IssueReply ResultCheck::cycle(const Entry* waiting) {
  if (stress_ && !load_) load_ = late_loads_.draw(random_);
  const bool accepts = !stress_ || (load_ && !stress_->loads_in_freezes) || random_.percent(80);
  rtl_.load.write(0, std::exchange(load_, std::nullopt).value_or(pipeline::LoadData{}));
  rtl_.result_ready.set(accepts);
  rtl_.settle();
  const pipeline::IssueReply reply = rtl_.reply.read(0);
  bool offers = rtl_.store.read(0).valid;
  for (int port = 0; port < rtl_.result.count(); ++port) offers = offers || rtl_.result.read(port).valid;
  if (accepts) take_results();
  if (reply.ready || (accepts && offers)) last_progress_ = counts_.cycles;
  if (counts_.cycles - last_progress_ > longest_wait) {
    fail("progress", "an issue or a result", fmt::format("none in {} cycles", longest_wait), waiting);
  }
  twins_.follow(rtl_);
  rtl_.clock_edge();
  ++counts_.cycles;
  return reply;
}

void ResultCheck::take_results() {
  for (int port = 0; port < rtl_.result.count(); ++port) {
    const pipeline::WriteBack result = rtl_.result.read(port);
    if (!result.valid) continue;
    const auto owed =
        std::ranges::find(results_, result.rd, [](const Entry& entry) { return entry.record.instruction.rd; });
    if (owed == results_.end()) fail("rd", "a register that awaits a result", std::to_string(result.rd), nullptr);
    if (is_checked(*owed)) {
      expect("value", owed->record.result, result.value, &*owed);
      expect("flags", owed->record.flags, result.flags, &*owed);
    }
    results_.erase(owed);
  }
  if (const pipeline::StoreData store = rtl_.store.read(0); store.valid) {
    expect("store_valid", !stores_.empty(), true, nullptr);
    if (is_checked(stores_.front())) {
      expect("store_value", stores_.front().record.result, store.value, &stores_.front());
    }
    stores_.pop_front();
  }
}

bool ResultCheck::is_checked(const Entry& entry) {
  ++(entry.record.unknown ? counts_.unchecked : counts_.results);
  return !entry.record.unknown;
}

void ResultCheck::expect(const char* field, isa::Value golden, isa::Value got, const Entry* entry) {
  if (golden != got) fail(field, fmt::format("{:#x}", golden), fmt::format("{:#x}", got), entry);
}

void ResultCheck::fail(const char* field, std::string golden, std::string got, const Entry* entry) {
  throw blame({"result", field, {"golden", std::move(golden)}, {"RTL", std::move(got)}}, entry);
}

}  // namespace fpusim::testbench
