// What times batches of records, but not walks: a host, with the FPU that it drives.
#pragma once

#include <memory>

#include "host/events/events.hpp"

namespace fpusim::host {

class Lookups;
class Snapshot;

// A host whose state can be saved and restored, so that the fast engine can remember its timing. Its events never lag.
class Resumable {
 public:
  virtual ~Resumable() = default;

  // All that later events depend on, but for the lookups. The snapshot's base is the cycle before next_cycle().
  virtual void transfer(Snapshot& snapshot) = 0;
  virtual Lookups& lookups() = 0;
  // The cycles that the events have counted so far.
  virtual std::uint64_t next_cycle() const = 0;
  // What the host counts outside its lookups.
  virtual Counters& own_counters() = 0;
};

class Timer {
 public:
  virtual ~Timer() = default;

  // The events last until the next call. They may lag behind the batches, but are complete after a batch with
  // cycle_read_follows and after the empty batch that ends a run.
  virtual Events time(const isa::Batch& batch) = 0;

  // What a read of the cycle count gives, if it comes next. It holds only when the events are complete.
  virtual std::uint64_t cycle_count() const = 0;
  // The length of the run, once the empty batch has been timed.
  virtual std::uint64_t cycles() const = 0;

  virtual Resumable* resumable() { return nullptr; }
};

class ClusterPort;

// The design's host, which must not be the simple one, on a cluster that outlives it.
std::unique_ptr<Timer> make_host(const Design& design, Details details, ClusterPort& cluster);

// The design's host on the FPU's timing rules, with no memory of what it has worked out.
std::unique_ptr<Timer> make_fast_timer(const Design& design, Details details = {});

// Runs the source to its end, and gives the cycles taken.
std::uint64_t run_timer(Timer& timer, isa::Source& source, Observers observers);

}  // namespace fpusim::host
