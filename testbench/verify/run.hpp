// What came of playing a script.
#pragma once

#include <optional>

#include "testbench/verify/description.hpp"

namespace fpusim::testbench::verify {

struct Response {
  AnyBits value;  // the whole result port
  std::uint32_t step = 0;
  std::uint32_t first_step = 0;  // the oldest in flight when the unit took this one
  std::uint32_t last_step = 0;   // the one being played when the result came
  std::uint32_t latency = 0;
  std::uint64_t cycle = 0;
  Flags flags = 0;
  bool unhindered = false;  // it entered an empty unit, met no stall and was not overtaken
};

// A breach of the protocol.
struct Breach {
  enum class Kind : std::uint8_t {
    // These end a run.
    hang,
    lost,
    extra,
    stopped,
    // These are lapses of the output handshake, after which results can still be paired with their operations.
    withdrawn,
    changed,
    replaced,
    waits_for_ready,
  };

  static constexpr bool is_lapse(Kind kind) { return kind >= Kind::withdrawn; }

  Kind kind;
  std::size_t first_step;  // the first after the unit was last known to be in order
  std::size_t last_step;
  std::string detail;
};

struct Run {
  // Neither has anything from the breach's first step on, where results may be paired wrongly.
  std::vector<Response> responses;
  std::vector<Breach> lapses;
  std::optional<Breach> breach;
  std::uint64_t cycles = 0;
  std::string printed;  // by the RTL
};

}  // namespace fpusim::testbench::verify
