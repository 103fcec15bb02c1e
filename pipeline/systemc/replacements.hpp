// Modules of your own, in place of a stage or a unit. The FPU keeps its timing, and asks them for the values.
//
//   struct Truncate : StageModule<Normalized<F32>, Rounded<F32>> {
//     using StageModule::StageModule;
//     Rounded<F32> compute(const Normalized<F32>& in) override { ... }
//   };
//   Fpu fpu{"fpu", design, {.stage = [](const char* name, const StageSocket& socket) -> std::unique_ptr<Stage> {
//     if (socket.place.name() != "fma0.f32" || socket.stage() != "round") return nullptr;
//     return std::make_unique<Truncate>(name, socket);
//   }}};
#pragma once

#include <functional>
#include <memory>

#include "pipeline/stages/chain.hpp"
#include "pipeline/stages/evaluate.hpp"
#include "pipeline/systemc/link.hpp"

namespace fpusim::pipeline {

// Where a stage goes: between two links of a slice.
struct StageSocket {
  SlicePlace place;
  Link& input;
  Link& output;
  Settings settings;
  const StageDescription* first_half;  // of a stage in two halves with no register between them; or null

  std::string_view stage() const { return output.driver().name; }  // "round"
};

// A module whose process runs whenever a payload arrives.
class Stage : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(Stage);
  Stage(const sc_core::sc_module_name& name, const StageSocket& socket);

 protected:
  // Reads the input link and sends on the output link. Unless overridden, it is fpusim's own stage.
  virtual void evaluate();
  // Throws std::invalid_argument unless the links carry these payloads.
  void expect_payloads(const Layout& in, const Layout& out) const;

  StageSocket socket_;
};

template <Payload In, Payload Out>
class StageModule : public Stage {
 public:
  StageModule(const sc_core::sc_module_name& name, const StageSocket& socket) : Stage(name, socket) {
    expect_payloads(Layout::of<In>(), Layout::of<Out>());
  }

 protected:
  virtual Out compute(const In& in) = 0;

 private:
  void evaluate() final {
    new (socket_.output.send(socket_.input.origin()).bytes.data()) Out(compute(payload_in<In>(socket_.input.read())));
  }
};

// One copy of a unit.
class UnitModule : public sc_core::sc_module {
 public:
  explicit UnitModule(const sc_core::sc_module_name& name) : sc_module(name) {}

  // Called at the clock edge that starts the cycle of the result, so never for work that was flushed. A narrow FP
  // result need not be boxed.
  virtual Outcome compute(const Computation& computation) = 0;
};

// Each function is asked about every place, with a name for the module, and gives null to keep fpusim's own.
struct Replacements {
  std::function<std::unique_ptr<Stage>(const char* name, const StageSocket& socket)> stage{};
  std::function<std::unique_ptr<UnitModule>(const char* name, Unit unit, int copy)> unit{};
};

}  // namespace fpusim::pipeline
