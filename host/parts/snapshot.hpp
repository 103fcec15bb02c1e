// A host's timing state as bytes. A class lists its state once, in transfer(snapshot), for both directions.
//
// Cycles are counted from `base`, the cycle of the last issue, and instructions back from the next one. What can no
// longer hold anything up is saved as nothing. That makes the snapshots at two passes of a loop equal, once the loop
// has settled.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "host/parts/clock.hpp"

namespace fpusim::host {

class Snapshot {
 public:
  // No margin is longer. A host is not saved before this cycle, so that no cycle is restored as a negative one.
  static constexpr std::uint64_t first_base = 512;

  // One that saves, or with `saved` one that restores.
  Snapshot(std::uint64_t last_issue, bool names_producers, const char* saved = nullptr)
      : base(last_issue), names_producers_(names_producers), next_(saved) {}

  const std::uint64_t base;
  std::string bytes;
  std::vector<std::uint16_t> producers;  // how far back each instruction is that a later stall may name

  bool restores() const { return next_ != nullptr; }
  bool names_producers() const { return names_producers_; }

  // Any number, flag or enum that is not negative. A small one takes a byte.
  template <class T>
  void value(T& field) {
    if (restores()) {
      field = static_cast<T>(take());
    } else {
      put(static_cast<std::uint64_t>(field));
    }
  }
  // Tells this state from others by something that a restore need not give back.
  template <class T>
  void distinguish_by(const T& object) {
    static_assert(std::has_unique_object_representations_v<T>);
    if (restores()) {
      next_ += sizeof object;
    } else {
      bytes.append(reinterpret_cast<const char*>(&object), sizeof object);
    }
  }
  // Saves a fact about the state, such as a length, and gives what was saved.
  template <class T>
  T fact(T known) {
    value(known);
    return known;
  }

  // A cycle that matters only if it is later than `margin` cycles before the base. Gives whether it is.
  bool cycle(std::uint64_t& field, std::uint64_t margin = 0) {
    const std::uint64_t floor = base - margin;
    const std::uint64_t later = fact(std::max(field, floor) - floor);
    if (restores()) field = floor + later;
    return later != 0;
  }
  // A cycle that matters however long ago it was.
  void any_cycle(std::uint64_t& field) {
    const std::uint64_t code = fact(field >= base ? 2 * (field - base) : 2 * (base - field) - 1);
    field = code % 2 == 0 ? base + code / 2 : base - (code + 1) / 2;
  }

  // To be called first, with the number that the next instruction will have.
  void count_from(std::uint64_t number) { number_ = number; }
  // An earlier instruction's number, or `nobody`.
  void number(std::uint64_t& field) {
    const std::uint64_t distance = fact(field == nobody ? 0 : number_ - field);
    field = distance == 0 ? nobody : number_ - distance;
    if (names_producers_ && distance != 0 && distance <= UINT16_MAX && !restores()) {
      producers.push_back(static_cast<std::uint16_t>(distance));
    }
  }
  // The same, where only a stall's producer depends on it.
  void producer(std::uint64_t& field) {
    if (names_producers_) number(field);
  }
  // A stall may name the last instruction.
  void last_instruction() {
    std::uint64_t last = number_ - 1;
    producer(last);
  }

  bool hold(Hold& field, std::uint64_t margin = 0) {
    if (!cycle(field.until, margin)) return false;
    value(field.cause);
    producer(field.producer);
    return true;
  }

  // The entries of a ring, from that at `first` round to the one before it.
  template <class T>
  static void ring(std::vector<T>& entries, std::size_t first, const auto& transfer) {
    for (std::size_t i = first; i < entries.size(); ++i) transfer(entries[i]);
    for (std::size_t i = 0; i < first; ++i) transfer(entries[i]);
  }

 private:
  static constexpr unsigned more = 0x80;  // set in all bytes of a number but the last

  void put(std::uint64_t number) {
    for (; number >= more; number /= more) bytes += static_cast<char>(more | number % more);
    bytes += static_cast<char>(number);
  }
  std::uint64_t take() {
    std::uint64_t number = 0;
    for (int shift = 0;; shift += 7) {
      const auto byte = static_cast<std::uint8_t>(*next_++);
      number |= std::uint64_t{byte % more} << shift;
      if (byte < more) return number;
    }
  }

  bool names_producers_;
  const char* next_;
  std::uint64_t number_ = 0;
};

}  // namespace fpusim::host
