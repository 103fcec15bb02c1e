// The configuration keys. Reading, --set, range checks, suggestions and printing all follow from this one table.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

struct Range {
  int lowest = 0;
  int highest = 0;
  int step = 1;

  bool contains(std::int64_t value) const {
    return value >= lowest && value <= highest && (value - lowest) % step == 0;
  }
  std::string text() const;  // "from 1 to 16" or "32 or 64"
};

// What a key changes. Every key but the host's is a parameter of the RTL.
enum class Scope : std::uint8_t {
  host,
  control,  // the FPU, but none of its slices
  slices,   // those of the unit in whose section the key is, or else all
};

struct Key {
  std::string name;                                                 // "fma.latency"
  std::variant<int*, bool*, ByFormat*, isa::Architecture*> target;  // the last is the list of extensions
  Range range;                                                      // for a key whose value is a number
  std::string description;
  Scope scope = Scope::host;
};

// Every key, section by section, each pointing into `design`.
std::vector<Key> keys_of(Design& design);

struct Extension {
  std::string_view name;
  bool isa::Architecture::*present;
};

inline constexpr std::array<Extension, 6> optional_extensions{{{"d", &isa::Architecture::d},
                                                               {"q", &isa::Architecture::q},
                                                               {"zfh", &isa::Architecture::zfh},
                                                               {"zfhmin", &isa::Architecture::zfhmin},
                                                               {"zfa", &isa::Architecture::zfa},
                                                               {"zfbfmin", &isa::Architecture::zfbfmin}}};

// As in fpu.extensions: F first, and no Zfhmin beside Zfh.
std::vector<std::string> extensions_of(const isa::Architecture& architecture);

// Either a whole list, or changes such as "+q" and "-zfa". Throws InputError, whose message has no place in it.
void set_extensions(isa::Architecture& architecture, const std::vector<std::string>& items);

}  // namespace fpusim::pipeline
