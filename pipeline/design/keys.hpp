// The configuration keys. Reading, --set, range checks, suggestions and printing all follow from this one table.
#pragma once

#include <functional>
#include <span>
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
  every_host,
  real_hosts,  // the in-order and the out-of-order one
  in_order_host,
  out_of_order_host,
  control,  // the FPU, but none of its slices
  slices,   // those of the unit in whose section the key is, or else all
};

// A value that is written as text, such as the name of a choice.
struct Words {
  std::function<std::string()> get;
  std::function<bool(std::string_view)>
      set;              // false, or an InputError with no place in it, for text that is not allowed
  std::string allowed;  // "lru, fifo or random"
};

// The values of an enumeration, by name.
Words choice(std::uint8_t* value, std::span<const std::string_view> names);
template <class Enumeration>
Words choice(Enumeration* value, std::span<const std::string_view> names) {
  static_assert(sizeof(Enumeration) == 1);
  return choice(reinterpret_cast<std::uint8_t*>(value), names);
}

struct Key {
  // An Architecture stands for the list of extensions.
  using Target = std::variant<int*, bool*, ByFormat*, isa::Architecture*, Words>;

  std::string name;  // "fma.latency"
  Target target;
  Range range;  // for a key whose value is a number
  std::string description;
  Scope scope;

  bool is_parameter() const { return scope >= Scope::control; }
};

// Adds keys of one scope to the table.
struct KeyAdder {
  std::vector<Key>& keys;
  Scope scope;

  void operator()(std::string name, Key::Target target, Range range, std::string_view description) const {
    keys.push_back({std::move(name), std::move(target), range, std::string{description}, scope});
  }
};

// Every key, section by section, each pointing into `design`.
std::vector<Key> keys_of(Design& design);

struct Extension {
  std::string_view name;
  bool isa::Architecture::*present;
  std::string_view beside_zfinx{};  // its name there, if it can be there
};

inline constexpr std::array<Extension, 6> optional_extensions{{{"d", &isa::Architecture::d, "zdinx"},
                                                               {"q", &isa::Architecture::q},
                                                               {"zfh", &isa::Architecture::zfh, "zhinx"},
                                                               {"zfhmin", &isa::Architecture::zfhmin, "zhinxmin"},
                                                               {"zfa", &isa::Architecture::zfa},
                                                               {"zfbfmin", &isa::Architecture::zfbfmin}}};

// As in fpu.extensions: F or Zfinx first, and no Zfhmin beside Zfh.
std::vector<std::string> extensions_of(const isa::Architecture& architecture);

// Either a whole list, or changes such as "+q" and "-zfa". Throws InputError, whose message has no place in it.
void set_extensions(isa::Architecture& architecture, const std::vector<std::string>& items);

}  // namespace fpusim::pipeline
