#include "testbench/vectors/engine.hpp"

#include <map>
#include <tuple>

#include "ieee754/recommended/exceptions.hpp"
#include "rtl_model/fpu/calculator.hpp"
#include "support/error.hpp"
#include "testbench/vectors/instruction.hpp"

namespace fpusim::testbench {
namespace {

class GoldenEngine : public VectorEngine {
 public:
  std::string_view name() const override { return "golden"; }
  std::string refusal(const Setting& /*setting*/) override { return ""; }

  void answer(const Setting& setting, std::span<const Vector> vectors, std::span<Answer> answers) override {
    // In place: a copy, which reads wide what was just written narrow, would stall for as long as an addition takes.
    for (std::size_t i = 0; i < vectors.size(); ++i) {
      new (&answers[i]) Answer(golden_answer(setting, vectors[i].operands));
    }
  }
};

// An engine that runs instructions.
class DesignEngine : public VectorEngine {
 public:
  explicit DesignEngine(const pipeline::Design& design) : design_(design) {}

  std::string refusal(const Setting& setting) override { return mapping_for(setting).why_not; }

  void answer(const Setting& setting, std::span<const Vector> vectors, std::span<Answer> answers) override {
    const auto& [instruction, why_not] = mapping_for(setting);
    if (!instruction) throw InputError(why_not);
    std::vector<rtl::Calculator::Question> questions;
    questions.reserve(vectors.size());
    for (const Vector& vector : vectors) {
      questions.push_back({instruction->word(), instruction->registers_for(vector.operands)});
    }
    const std::vector<pipeline::Outcome> outcomes = run(questions);
    for (std::size_t i = 0; i < vectors.size(); ++i) answers[i] = instruction->answer_in(outcomes[i]);
  }

 protected:
  virtual std::vector<pipeline::Outcome> run(std::span<const rtl::Calculator::Question> questions) = 0;

  pipeline::Design design_;

 private:
  struct Mapping {
    std::optional<MappedInstruction> instruction;
    std::string why_not;
  };

  // An FPgen file changes its setting on every line, and the search of the table is slow.
  const Mapping& mapping_for(const Setting& setting) {
    const ieee754::Environment& env = setting.env;
    const auto [entry, is_new] =
        mappings_.try_emplace({setting.operation.name(), env.rounding, env.profile, env.tininess, env.flush_to_zero,
                               env.denormals_are_zero, setting.exact, setting.traps});
    Mapping& mapping = entry->second;
    if (is_new) mapping.instruction = MappedInstruction::find(setting, design_.architecture, mapping.why_not);
    return mapping;
  }

  using Key =
      std::tuple<std::string, ieee754::Rounding, ieee754::Profile, ieee754::Tininess, bool, bool, bool, ieee754::Flags>;
  std::map<Key, Mapping> mappings_;
};

class StagesEngine : public DesignEngine {
 public:
  using DesignEngine::DesignEngine;

  std::string_view name() const override { return "stages"; }

 private:
  std::vector<pipeline::Outcome> run(std::span<const rtl::Calculator::Question> questions) override {
    std::vector<pipeline::Outcome> outcomes;
    outcomes.reserve(questions.size());
    for (const auto& [word, operands] : questions) {
      outcomes.push_back(pipeline::evaluate(design_, word, operands).value());
    }
    return outcomes;
  }
};

class RtlEngine : public DesignEngine {
 public:
  RtlEngine(const pipeline::Design& design, rtl::RtlChoice choice) : DesignEngine(design), choice_(std::move(choice)) {}

  std::string_view name() const override { return choice_.map ? "netlist" : "rtl"; }
  // The pipeline drains after each batch, and a netlist runs 64 copies at once.
  std::size_t batch_size() const override { return 4096; }

 private:
  // The RTL is not built until something is sure to need it.
  std::vector<pipeline::Outcome> run(std::span<const rtl::Calculator::Question> questions) override {
    if (!calculator_) calculator_ = std::make_unique<rtl::Calculator>(design_, choice_);
    return calculator_->run(questions);
  }

  rtl::RtlChoice choice_;
  std::unique_ptr<rtl::Calculator> calculator_;
};

}  // namespace

std::unique_ptr<VectorEngine> make_vector_engine(std::string_view name, const pipeline::Design& design,
                                                 const rtl::RtlChoice& rtl) {
  if (name == "stages") return std::make_unique<StagesEngine>(design);
  if (name == "rtl" || name == "netlist") return std::make_unique<RtlEngine>(design, rtl);
  return std::make_unique<GoldenEngine>();
}

Answer golden_answer(const Setting& setting, const ieee754::Operands& operands) {
  if (setting.traps == ieee754::flag::none) return setting.operation.evaluate(operands, setting.env, setting.exact);
  return ieee754::recommended::evaluate_with_traps(setting.operation, operands, setting.env, setting.traps,
                                                   setting.exact);
}

}  // namespace fpusim::testbench
