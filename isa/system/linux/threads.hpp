// The threads of a program, which take turns on the one hart in the order of their creation.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "isa/hart/hart.hpp"
#include "isa/system/call.hpp"
#include "isa/system/linux/thread.hpp"

namespace fpusim::isa {

class Threads {
 public:
  static constexpr std::size_t most = 1024;
  // In instructions. A thread that spins wastes this many, and each turn costs a drain of the pipeline.
  static constexpr std::uint64_t turn_length = 10'000;

  explicit Threads(Hart& hart);

  // Nothing if the call is not one of these. Throws CallError.
  std::optional<std::int64_t> perform(const Call& call);

  Thread& current() { return *current_; }
  int current_id() const { return current_->id; }
  std::map<int, Thread>& all() { return all_; }
  Thread* find(int id);

  // Makes the current thread wait once its call has returned, and gives back `at_deadline` for the call to return.
  std::int64_t block(const Call& call, Wait wait, std::int64_t at_deadline);
  void wake(Thread& thread, std::int64_t result);
  // Ends the current thread, which is not the last.
  void exit();

  // The steps of a change of turn, in order. From the first to the last, every thread's context is up to date.
  void suspend();
  void wake_those_due();
  // False if every thread waits.
  bool resume();

  std::uint64_t first_deadline() const;
  std::string describe_deadlock() const;

 private:
  struct Creation {
    std::uint64_t flags, sp, parent_id_address, tls, child_id_address;
  };

  std::optional<std::int64_t> create(const Call& call, const Creation& creation);
  std::optional<std::int64_t> create_from_structure(const Call& call);
  std::int64_t access_affinity(const Call& call);
  std::optional<std::int64_t> access_name(const Call& call);

  Hart& hart_;
  std::map<int, Thread> all_;
  Thread* current_;
  int next_id_ = process_id + 1;
  std::uint64_t next_ticket_ = 0;
  std::uint64_t turn_end_ = 0;  // in instructions retired
};

}  // namespace fpusim::isa
