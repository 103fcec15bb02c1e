// What a DUT file says: where the RTL is, what its pins mean, and which operations it should do.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ieee754/operation.hpp"
#include "testbench/verify/dut.hpp"

namespace fpusim::testbench::verify {

using ieee754::Flags;
using ieee754::Rounding;

inline constexpr int flag_count = 5;
inline constexpr int rounding_count = 6;

// "a_i", "bus_i[63:32]", "status_o[2]", or "!busy_o" for a pin that is active low.
struct PinName {
  std::string port;
  int low = 0;
  int width = 0;  // 0 for the whole port
  bool inverted = false;
  std::string place;  // starts a message about it: "unit.toml:7: ports.clock"

  explicit operator bool() const { return !port.empty(); }
};

struct Constant {
  PinName pin;
  std::optional<AnyBits> value;  // all ones if there is none
};

struct Sources {
  std::string top;
  std::vector<std::filesystem::path> files{};
  std::vector<std::filesystem::path> file_lists{};
  std::vector<std::filesystem::path> include_folders{};
  std::vector<std::pair<std::string, std::string>> defines{};
  std::vector<std::pair<std::string, std::string>> parameters{};
  std::vector<std::string> verilator_arguments{};
  std::filesystem::path named_in{};  // the DUT file, if there is one
};

// The pins that carry values. An operation may have its own.
struct DataPins {
  std::vector<PinName> operands;
  bool packed = false;  // the one name is a bus that holds all operands, the first lowest
  PinName result;
  PinName flag_bus;                       // in the order of fflags
  std::array<PinName, flag_count> flags;  // or else each by itself
};

struct ControlPins {
  PinName clock;
  PinName reset;
  PinName enable;
  PinName flush;
  std::vector<PinName> in_valid;  // one, or one for each operand
  std::vector<PinName> in_ready;
  PinName in_tag;
  PinName rounding;
  PinName out_valid;
  PinName out_ready;
  PinName out_tag;
};

struct Timing {
  int interval = 1;
  int max_in_flight = 0;  // 0 for no limit
  int timeout = 10'000;
  int reset_cycles = 4;
  int shortest_reset = 1;  // that of a reset in mid-flight
  bool hold_inputs = false;
  bool sticky_valid = false;
};

// How the unit may differ from RISC-V's reading of the standard.
struct Departures {
  ieee754::Environment environment;
  bool any_nan = false;
  bool any_zero_sign = false;
  bool any_invalid_integer = false;
  bool unchecked_boxes = false;
  Flags ignored_flags = 0;
  std::optional<double> ulps;
};

// The departures from the protocol, which are the whole unit's.
struct Liberties {
  bool withdraws_valid = false;
  bool changes_in_stall = false;
  bool reorders_in_stall = false;
  bool valid_waits_for_ready = false;
  bool zero_at_power_on = false;
  bool no_reset_in_flight = false;
};

// One [[operation]].
struct Capability {
  std::string name;
  std::string place;
  ieee754::Operation operation;
  std::vector<Rounding> modes{};  // empty for all that the rounding port can carry
  std::vector<Constant> pins{};
  DataPins data{};
  std::array<bool, 3> negated{};
  bool exact = false;
  std::optional<int> latency{};
  Departures departures{};
};

struct Description {
  std::string file;
  Sources sources;
  ControlPins control;
  DataPins data;
  std::vector<Constant> ties;
  std::vector<std::pair<Rounding, std::uint64_t>> rounding_codes;  // empty for RISC-V's
  Timing timing;
  Liberties liberties;
  bool nan_boxing = false;
  bool sign_extension = false;
  std::vector<Capability> capabilities;
};

// Both throw InputError. Paths in the text are relative to the file.
Description read_description(const std::filesystem::path& file);
Description parse_description(std::string_view text, const std::filesystem::path& file);

}  // namespace fpusim::testbench::verify
