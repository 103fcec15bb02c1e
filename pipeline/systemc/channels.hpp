// What SystemC needs of a struct that travels on a signal: comparing, printing and tracing, all from its fields.
#pragma once

#include <ostream>
#include <systemc>

#include "pipeline/stages/payload.hpp"

namespace fpusim::pipeline {

template <Payload T>
bool operator==(const T& a, const T& b) {
  return a.fields() == b.fields();
}

template <Payload T>
std::ostream& operator<<(std::ostream& stream, const T& /*channel*/) {
  return stream << '{' << T::field_names << '}';
}

// Each field is NAME.FIELD. The kernel traces at most 64 bits of an integer, so a value's upper half is FIELD_high.
template <Payload T>
void sc_trace(sc_core::sc_trace_file* file, const T& channel, const std::string& name) {
  std::string_view names = T::field_names;
  const auto trace = [&]<class Field>(const Field& field) {
    const std::string full_name = name + '.' + std::string{take_field_name(names)};
    if constexpr (std::is_same_v<Field, isa::Value>) {
      static_assert(std::endian::native == std::endian::little);
      const auto* halves = reinterpret_cast<const sc_dt::uint64*>(&field);
      sc_core::sc_trace(file, halves[0], full_name);
      sc_core::sc_trace(file, halves[1], full_name + "_high");
    } else {
      sc_core::sc_trace(file, field, full_name);
    }
  };
  std::apply([&](const auto&... field) { (trace(field), ...); }, channel.fields());
}

// Traces signals or ports as NAME.PIN, and those of a vector as NAME.PIN_0 and so on.
template <class... Pin>
void trace_pins(sc_core::sc_trace_file* file, const std::string& name, std::string_view pin_names, const Pin&... pins) {
  const auto trace = [&](const auto& pin) {
    const std::string full_name = name + '.' + std::string{take_field_name(pin_names)};
    if constexpr (requires { pin.size(); }) {
      for (std::size_t i = 0; i < pin.size(); ++i) sc_trace(file, pin[i], full_name + '_' + std::to_string(i));
    } else {
      sc_trace(file, pin, full_name);
    }
  };
  (trace(pins), ...);
}

// Writes a pin, at most once a delta cycle. An sc_signal write is not cheap even if it changes nothing.
template <class T>
void drive(sc_core::sc_out<T>& pin, const T& value) {
  if (!(pin.read() == value)) pin.write(value);
}

template <class T>
using Wire = sc_core::sc_signal<T>;

}  // namespace fpusim::pipeline
