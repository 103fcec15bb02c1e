// The instructions between issue and commit. They commit in order, in a cycle after their results.
#pragma once

#include <vector>

#include "host/parts/snapshot.hpp"

namespace fpusim::host {

class CommitWindow {
 public:
  explicit CommitWindow(const pipeline::InOrder& keys) : width_(keys.commit_width), entries_(keys.window) {}

  // What the next instruction must wait for: an entry is free in the cycle after its commit.
  Hold room() const { return entries_.empty() ? Hold{} : entries_[next_]; }

  // Gives the cycle in which the instruction commits.
  std::uint64_t add(std::uint64_t number, std::uint64_t done) {
    if (done + 1 > last_.until) {
      last_ = {done + 1, Cause::drain, number};
      committing_ = 0;
    }
    if (entries_.empty()) return last_.until;
    if (committing_++ == width_) {
      ++last_.until;
      committing_ = 1;
    }
    entries_[next_] = {last_.until + 1, Cause::window_full, last_.producer};
    if (++next_ == entries_.size()) next_ = 0;
    return last_.until;
  }

  // Until the last commit, and for the instruction that held it up.
  const Hold& emptied() const { return last_; }

  void transfer(Snapshot& snapshot) {
    snapshot.hold(last_);
    snapshot.value(committing_);
    Snapshot::ring(entries_, next_, [&](Hold& entry) { snapshot.hold(entry); });
  }

 private:
  int width_;
  std::vector<Hold> entries_;  // a ring; empty if the window has no limit
  std::size_t next_ = 0;
  Hold last_;
  int committing_ = 0;  // in the cycle of the last commit
};

}  // namespace fpusim::host
