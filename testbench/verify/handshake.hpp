// Holds a unit's output to the rule of valid and ready: a result that is offered stays, unchanged, until it is taken.
#pragma once

#include <optional>

#include "testbench/verify/run.hpp"
#include "testbench/verify/wiring.hpp"

namespace fpusim::testbench::verify {

class Handshake {
 public:
  struct Lapse {
    Breach::Kind kind;
    std::string detail;
  };

  Handshake(const Description& description, const Wiring& wiring) : description_(description), wiring_(wiring) {}

  // Whether a result was offered and refused, and has not been taken since.
  bool is_pending() const { return refused_.has_value() || has_lapsed_; }
  // A flush or a reset takes the offer back.
  void forget();

  // Reads the pins before a clock edge: every one at which the output is stalled or a result is pending. `operation`
  // is that of the result on offer, if it is of one in flight. A result has at most one lapse.
  std::optional<Lapse> observe(bool stalled, std::optional<int> operation);

 private:
  struct Offer {
    AnyBits value;
    Flags flags = 0;
    std::uint64_t tag = 0;
    std::optional<int> operation;
  };

  int judged_width(int operation) const;
  Offer read(std::optional<int> operation) const;
  std::optional<Lapse> compare(const Offer& before, const std::optional<Offer>& now) const;

  const Description& description_;
  const Wiring& wiring_;
  std::optional<Offer> refused_;  // at the last edge
  bool has_lapsed_ = false;
};

}  // namespace fpusim::testbench::verify
