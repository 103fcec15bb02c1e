// Where the pipeline registers go, for the model and the RTL alike. The operand register at the head of a slice is
// always there; a slice's latency says which others are.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace fpusim::pipeline {

// A point after a stage, or inside one, that gets a pipeline register when the latency is long enough.
struct Cut {
  std::string_view name;
  int least_latency;
  bool is_last = false;  // it gets one more register for each further cycle, which only delays the result

  constexpr int registers(int latency) const {
    return std::clamp(latency - least_latency + 1, 0, is_last ? latency : 1);
  }
};

namespace cut {

// The cuts of a multiply-add and of a separate adder, in the order of the stages.
inline constexpr Cut unpack{"unpack", 5};
inline constexpr Cut align{"align", 3};
inline constexpr Cut compress{"compress", 7};  // inside multiply_add
inline constexpr Cut sum{"sum", 2};
inline constexpr Cut count{"count", 8};  // inside normalize
inline constexpr Cut normalize{"normalize", 4};
inline constexpr Cut round{"round", 6};
inline constexpr Cut flag{"flag", 9, true};

// The cuts of a conversion to a float.
inline constexpr Cut convert_unpack{"convert_unpack", 4};
inline constexpr Cut convert_denormalize{"convert_denormalize", 2};
inline constexpr Cut convert_normalize{"convert_normalize", 3};
inline constexpr Cut convert_round{"convert_round", 5};
inline constexpr Cut convert_flag{"convert_flag", 6, true};

// The cuts of a conversion to an integer.
inline constexpr Cut integral{"integral", 2};
inline constexpr Cut to_integer{"to_integer", 3, true};

inline constexpr Cut misc{"misc", 2, true};

inline constexpr std::array all{unpack,
                                align,
                                compress,
                                sum,
                                count,
                                normalize,
                                round,
                                flag,
                                convert_unpack,
                                convert_denormalize,
                                convert_normalize,
                                convert_round,
                                convert_flag,
                                integral,
                                to_integer,
                                misc};

}  // namespace cut

// A quotient may start with a zero, and rounding needs a guard bit.
inline constexpr int extra_quotient_bits = 2;

constexpr int recurrence_cycles(int precision, int bits_per_cycle) {
  return (precision + extra_quotient_bits + bits_per_cycle - 1) / bits_per_cycle;
}

// Beside the recurrence, a divide has a cycle to unpack, one to finish and denormalize, one to round and one to flag.
inline constexpr int divide_overhead = 4;

constexpr int least_divide_latency(int precision, int bits_per_cycle) {
  return recurrence_cycles(precision, bits_per_cycle) + divide_overhead;
}

}  // namespace fpusim::pipeline
