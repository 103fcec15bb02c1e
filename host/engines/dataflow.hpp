// The values that a host passes between its registers and a bare cluster, and their check against the golden records.
//
// FP sources are renamed as instructions enter, so an operand is the cluster's own result for the last older writer, in
// whatever order the operations run. Loaded values and integer operands come from the records. Instructions retire in
// order; that is when flags accrue, and when stores and accesses to fcsr are checked. Every check throws Mismatch.
#pragma once

#include <deque>

#include "host/events/mismatch.hpp"
#include "host/parts/fp_forwarding.hpp"
#include "pipeline/design/widths.hpp"
#include "pipeline/systemc/cluster_pins.hpp"

namespace fpusim::host {

// How many of a cluster's results had a golden value, and how many had none.
struct ResultCounts {
  std::uint64_t checked = 0;
  std::uint64_t unchecked = 0;
};

class Dataflow {
 public:
  struct Operand {
    isa::Value value = 0;
    std::optional<std::uint64_t> readable = 0;  // the first cycle in which it can be read; nothing until it has come
    std::uint64_t writer = 0;                   // the instruction that gives it, if it has not come
  };

  // `side` is what a Mismatch calls the cluster.
  Dataflow(const pipeline::Design& design, const char* side);

  // As for a ClusterPort.
  void enter(const isa::Record& record, std::uint64_t number);
  void read(std::uint64_t number, std::uint64_t cycle);
  void squash(std::uint64_t first);
  void load_state(const isa::FpState& state);
  // Lets the instructions before this one retire, as they finish.
  void commit_before(std::uint64_t number);
  // Retires every instruction. Each must have finished.
  void finish();

  // These are for an operation that has entered, and whose result has not come.
  const NumberedRecord& instruction(std::uint64_t number) const { return entries_[index_of(number)]; }
  Operand operand(std::uint64_t number, int index) const { return operand(entries_[index_of(number)], index); }
  // The request has no tag yet, and zero for an operand that has not come.
  pipeline::ClusterRequest request(std::uint64_t number) const;
  void check(std::uint64_t number, const pipeline::ClusterResult& result);
  void deliver(std::uint64_t number, const pipeline::ClusterResult& result, std::uint64_t issued, std::uint64_t cycle);

  const ResultCounts& counts() const { return counts_; }

 private:
  struct Entry : NumberedRecord {
    std::array<std::optional<std::uint64_t>, pipeline::operand_count> writers{};
    std::uint8_t rounding = 0;
    bool is_done = false;
    std::uint64_t issued = 0;
    std::uint64_t cycle = 0;  // of its result, or of its read
    Operand result{};
    std::uint8_t flags = 0;
  };

  std::size_t index_of(std::uint64_t number) const;
  Operand operand(const Entry& entry, int index) const;
  Operand operand_in_zfinx(const Entry& entry, int index) const;
  bool is_bypassed(const Entry& entry) const;
  void retire();
  void retire_store(const Entry& entry) const;
  void retire_fcsr_access(const Entry& entry);
  void expect(const char* field, isa::Value golden, isa::Value got, const Entry& entry) const;

  isa::Architecture architecture_;
  int flen_;
  int read_delay_;
  bool bypasses_moves_;
  const char* side_;
  ResultCounts counts_;
  std::deque<Entry> entries_;  // those that have not retired, oldest first
  std::uint64_t first_uncommitted_ = 0;

  // As the youngest entry leaves them.
  std::array<std::optional<std::uint64_t>, 32> last_writers_{};
  FpForwarding forwarding_;
  std::uint8_t frm_ = 0;

  // As the retired instructions have left them.
  std::array<Operand, 32> registers_{};
  std::uint8_t fcsr_ = 0;
  std::uint64_t flags_readable_ = 0;
  std::uint64_t frm_readable_ = 0;
};

// The host used `what` in cycle `used`, which is before it could be read.
Mismatch used_too_soon(const char* what, std::optional<std::uint64_t> readable, std::uint64_t used,
                       const NumberedRecord& user);

}  // namespace fpusim::host
