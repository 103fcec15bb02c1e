// What the driver does to a unit, step by step, and the same as text:
//
//   power-on 7; f32_mul rne 3f800001 40000000 hold=2; idle f32_mul rtz 0 0; flush; wait; reset
#pragma once

#include <span>
#include <string>
#include <vector>

#include "testbench/verify/wiring.hpp"

namespace fpusim::testbench::verify {

struct Step {
  enum class Action : std::uint8_t {
    issue,     // offers an operation until the unit takes it
    idle,      // one cycle with nothing valid on the inputs
    flush,     // the same with the flush pin active
    wait,      // until every result has arrived
    reset,     // gives up all that is in flight
    power_on,  // only as the first step that the driver plays; without it, all state starts at zero
  };
  static constexpr int no_operation = -1;

  ieee754::Operands operands{};
  std::uint64_t junk = 0;        // goes on operand pins that are not in use
  std::uint32_t seed = 0;        // of the state at a power-on
  int operation = no_operation;  // without one, the pins stay as they are
  Action action = Action::issue;
  Rounding rounding = Rounding::nearest_even;
  std::uint8_t unboxed = 0;             // a bit for each operand whose NaN box is broken
  std::uint8_t stall = 0;               // cycles from the start of the step with out_ready, or enable, low
  std::uint8_t hold = 0;                // cycles that the result is refused once it is offered
  std::array<std::uint8_t, 3> delay{};  // cycles before each operand with a handshake of its own is offered
  bool awaits = false;                  // out_ready is low from the offer until out_valid is high
  bool repeat = false;                  // of an earlier operation, as work for a reset to cut off; it is not judged
  bool suspect = false;                 // marks the operation under diagnosis while the steps around it change

  bool operator==(const Step&) const = default;
};

using Script = std::vector<Step>;

std::string to_text(const Step& step, const Description& description);
std::string to_text(std::span<const Step> script, const Description& description);

// Steps end at a semicolon or a line's end. Throws InputError, also for a step that the unit has no pins for.
Script parse_script(std::string_view text, const Description& description, const Wiring& wiring);
// As parse_script, from a file, where # starts a comment.
Script read_script(const std::filesystem::path& file, const Description& description, const Wiring& wiring);

}  // namespace fpusim::testbench::verify
