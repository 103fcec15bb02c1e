#include "pipeline/systemc/replacements.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace fpusim::pipeline {

Stage::Stage(const sc_core::sc_module_name& name, const StageSocket& socket) : sc_module(name), socket_(socket) {
  SC_METHOD(evaluate);
  sensitive << socket.input.arrival();
  dont_initialize();
}

void Stage::evaluate() {
  auto& [place, input, output, settings, first_half] = socket_;
  const StageDescription& stage = output.driver();
  const PayloadStorage& in = input.read();
  if (stage.step != nullptr && !stage.done(in, settings)) {
    stage.step(in, input.send(input.origin()), settings);
  } else if (first_half != nullptr) {
    PayloadStorage halfway;
    first_half->run(in, halfway, settings);
    stage.run(halfway, output.send(input.origin()), settings);
  } else {
    stage.run(in, output.send(input.origin()), settings);
  }
}

void Stage::expect_payloads(const Layout& in, const Layout& out) const {
  const std::string where = fmt::format("stage {} of {}", socket_.stage(), socket_.place.name());
  if (socket_.output.driver().step != nullptr) {
    throw std::invalid_argument(where + " takes many cycles; replace the whole unit instead");
  }
  if (in.fields() != socket_.input.driver().output.fields() ||
      out.fields() != socket_.output.driver().output.fields()) {
    throw std::invalid_argument(where + " takes or gives another payload than this module does");
  }
}

}  // namespace fpusim::pipeline
