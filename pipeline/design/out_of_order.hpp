// The out-of-order host, as the keys of a design describe it. out_of_order.cpp says what each field means to a user.
#pragma once

#include <array>
#include <cstdint>

#include "pipeline/design/host.hpp"

namespace fpusim::pipeline {

inline constexpr int max_issue_queues = 8;
inline constexpr int max_pipes = 8;  // of one queue
inline constexpr int max_queue_entries = 256;

// The kinds of instruction that a pipe may take. fp_move is a move from the integer registers to the FP registers.
enum class Work : std::uint8_t {
  alu,
  branch,
  multiply,
  divide,
  load,
  store,
  fp_add,
  fp_multiply,
  fp_divide,
  fp_convert,
  fp_misc,
  fp_move,
  auipc,  // goes to the alu pipes if no pipe lists it
};
inline constexpr int work_count = static_cast<int>(Work::auipc) + 1;

// A bit for each Work.
using WorkSet = std::uint32_t;

constexpr WorkSet set_of(Work work) {
  return WorkSet{1} << static_cast<int>(work);
}

struct IssueQueue {
  int entries = 0;                         // 0 past the end of a list
  std::array<WorkSet, max_pipes> pipes{};  // each takes an instruction a cycle; empty past the last

  constexpr WorkSet works() const {
    WorkSet all = 0;
    for (const WorkSet pipe : pipes) all |= pipe;
    return all;
  }
  bool operator==(const IssueQueue&) const = default;
};
using IssueQueueList = std::array<IssueQueue, max_issue_queues>;

enum class QueueChoice : std::uint8_t { emptiest, in_turn };
enum class Recovery : std::uint8_t { at_once, at_commit };
enum class LoadSpeculation : std::uint8_t { never, predicted, always };

struct OutOfOrder {
  // A 0 in these, or an empty list, follows the issue width: see filled_in().
  int dispatch_width = 0;
  int commit_width = 0;
  int reorder_buffer = 0;
  int integer_registers = 0;
  int fp_registers = 0;
  int load_queue = 0;
  int queue_ports = 0;
  IssueQueueList queues{};

  int instructions_per_entry = 1;
  bool early_commit = false;
  int fp_write_latency = 0;
  int release_delay = 1;
  bool whole_groups = false;
  QueueChoice steering = QueueChoice::emptiest;
  int queue_delay = 0;
  int auipc_latency = 1;
  bool split_conversions = false;
  bool moves_borrow_pipes = false;
  bool move_bypass = false;
  Recovery recovery = Recovery::at_once;
  int restart_delay = 0;
  int csr_latency = 1;
  LoadSpeculation load_speculation = LoadSpeculation::predicted;
  int dependence_entries = 32;
  bool ordered_loads = false;
  int forward_lead = 0;
  int replay_delay = 0;
  int write_buffer = 0;
  int write_buffer_bytes = 16;

  // With the sizes of a balanced machine of the host's width in place of those that are left to follow it.
  OutOfOrder filled_in(const Host& host) const;
  bool operator==(const OutOfOrder&) const = default;
};

}  // namespace fpusim::pipeline
