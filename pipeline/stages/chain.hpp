// Builds a SliceDescription from typed stage functions, each of which must take what the one before it gives.
//
//   begin<64>(slice).then<unpack<F>>("unpack", 1).then<align<F>>("align", 0) ... .end();
#pragma once

#include <new>

#include "pipeline/stages/slices.hpp"

namespace fpusim::pipeline {

template <class T>
const T& payload_in(const PayloadStorage& storage) {
  return *std::launder(reinterpret_cast<const T*>(storage.bytes.data()));
}

template <class T>
T& payload_in(PayloadStorage& storage) {
  return *std::launder(reinterpret_cast<T*>(storage.bytes.data()));
}

// A stage function takes the settings only if it needs them.
template <auto Function, class In>
auto call_stage(const In& in, const Settings& settings) {
  if constexpr (requires { Function(in); }) {
    return Function(in);
  } else {
    return Function(in, settings);
  }
}

template <auto Function, class In>
[[gnu::flatten]] void run_stage(const PayloadStorage& in, PayloadStorage& out, const Settings& settings) {
  new (out.bytes.data()) auto(call_stage<Function>(payload_in<In>(in), settings));
}

template <class In>
struct Chain {
  SliceDescription& slice;

  template <auto Function>
  auto then(std::string_view name, int registers, bool is_first_half = false) const {
    using Out = decltype(call_stage<Function>(In{}, {}));
    slice.stages.push_back({name, registers, Layout::of<Out>(), run_stage<Function, In>, is_first_half});
    return Chain<Out>{slice};
  }

  template <auto Function>
  auto first_half(std::string_view name, int registers) const {
    return then<Function>(name, registers, true);
  }

  template <auto Step, auto Done, auto Last>
  auto repeat(std::string_view name) const {
    const auto next = then<Last>(name, 0);
    slice.stages.back().step = run_stage<Step, In>;
    slice.stages.back().done = [](const PayloadStorage& in, const Settings& settings) {
      return Done(payload_in<In>(in), settings);
    };
    return next;
  }

  void end() const {
    slice.finish = [](const PayloadStorage& storage) {
      const In& result = payload_in<In>(storage);
      return Answer{result.tag.port.to_int(), static_cast<isa::Register>(result.tag.rd.to_int()), result.flags.fflags(),
                    result.value.value()};
    };
  }
};

template <int Width>
Chain<SliceInput<Width>> begin(SliceDescription& slice) {
  slice.start = [](const Request& request, PayloadStorage& storage) {
    new (storage.bytes.data())
        SliceInput<Width>{.tag = {Bits<port_width>(request.port), Bits<register_width>(request.rd)},
                          .rounding = Bits<rounding_width>(request.rounding),
                          .operation = Bits<operation_width>(static_cast<unsigned>(request.operation)),
                          .variant = Bits<variant_width>(request.variant),
                          .boxed = Bits<3>(request.boxed),
                          .a = Bits<Width>{request.operands[0]},
                          .b = Bits<Width>{request.operands[1]},
                          .c = Bits<Width>{request.operands[2]}};
  };
  slice.stages.push_back({"issue", 1, Layout::of<SliceInput<Width>>()});
  return {slice};
}

}  // namespace fpusim::pipeline
