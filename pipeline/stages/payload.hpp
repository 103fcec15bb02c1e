// A payload is what one stage hands to the next: a struct of Bits, bools and other payloads, with the same fields in
// the same order as its packed struct in the RTL. A Layout lets any payload be listed and packed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "pipeline/stages/bits.hpp"

// Names a struct's fields, from the most significant down.
#define FPUSIM_FIELDS(...)                                     \
  static constexpr std::string_view field_names{#__VA_ARGS__}; \
  constexpr auto fields() const {                              \
    return std::tie(__VA_ARGS__);                              \
  }

namespace fpusim::pipeline {

template <class T>
concept Payload = requires {
  T::field_names;
};

// "a, b" gives "a" and leaves "b".
std::string_view take_field_name(std::string_view& names);

// Room for any payload as a struct.
struct PayloadStorage {
  alignas(isa::Value) std::array<std::byte, 320> bytes;
};

// Room for any payload as the RTL packs it, least significant word first.
using PackedPayload = std::array<std::uint64_t, 24>;

struct Field {
  std::string_view name;
  int low;  // in the packed payload
  int width;
  int offset;  // in the struct, in bytes

  bool operator==(const Field&) const = default;
};

// The field's value, as "0x1f".
std::string to_hex(const PackedPayload& packed, const Field& field);

class Layout {
 public:
  template <Payload T>
  static Layout of() {
    static_assert(sizeof(T) <= sizeof(PayloadStorage));
    static constexpr T sample{};
    Layout layout;
    layout.add(sample, "", &sample);
    return layout;
  }

  const std::vector<Field>& fields() const { return fields_; }
  int width() const { return fields_.front().low + fields_.front().width; }
  PackedPayload pack(const PayloadStorage& payload) const;

 private:
  template <Payload T>
  void add(const T& payload, std::string_view /*name*/, const void* base) {
    std::string_view names = T::field_names;
    std::apply([&](const auto&... member) { (add(member, take_field_name(names), base), ...); }, payload.fields());
  }
  template <int N>
  void add(const Bits<N>& bits, std::string_view name, const void* base) {
    append(name, N, &bits, base);
  }
  void add(const bool& bit, std::string_view name, const void* base) { append(name, 1, &bit, base); }
  void append(std::string_view name, int width, const void* member, const void* base);

  std::vector<Field> fields_;
};

}  // namespace fpusim::pipeline
