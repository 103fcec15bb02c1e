// Notices a bare list that is caught in a loop which only its random starting values bound.
#pragma once

#include <span>

#include "isa/record.hpp"

namespace fpusim::isa {

class RunawayWatch {
 public:
  static constexpr std::uint64_t longest_pass = 20'000'000;

  // `pass` changes whenever the list starts again.
  void observe(std::span<const Record> records, std::uint64_t pass) {
    in_pass_ = pass == pass_ ? in_pass_ + records.size() : 0;
    pass_ = pass;
    if (seen_ > instructions_followed) return;
    seen_ += records.size();
    for (const Record& record : records) follow(record.instruction);
  }

  bool has_run_away() const { return in_pass_ > longest_pass && !counts_for_itself_; }
  bool may_be_running_away() const { return in_pass_ > long_pass && has_branched_ && !counts_for_itself_; }

 private:
  static constexpr std::uint64_t long_pass = 500;
  static constexpr std::uint64_t instructions_followed = 100'000;

  void follow(const Instruction& instruction) {
    const auto bit = [](Register reg) { return std::uint64_t{1} << reg; };
    const bool is_random = (random_ & (bit(instruction.rs1) | bit(instruction.rs2) | bit(instruction.rs3))) != 0;
    if (instruction.kind == Kind::branch && !is_random) counts_for_itself_ = true;
    has_branched_ = has_branched_ || instruction.kind == Kind::branch;
    random_ = (is_random ? random_ | bit(instruction.rd) : random_ & ~bit(instruction.rd)) & ~bit(0);
  }

  std::uint64_t random_ = ~std::uint64_t{1};  // a bit for each register whose value comes from the starting values
  bool counts_for_itself_ = false;            // a branch has compared values that the list itself set
  bool has_branched_ = false;
  std::uint64_t seen_ = 0;
  std::uint64_t pass_ = 0;
  std::uint64_t in_pass_ = 0;
};

}  // namespace fpusim::isa
