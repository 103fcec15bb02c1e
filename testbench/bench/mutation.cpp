// Mutation testing of our own RTL: how many planted faults random co-simulation finds, beside TestFloat's vectors.
//
//   mutation EQUIVALENTS.tsv ONE_IN [TESTFLOAT_GEN]
#include <fmt/format.h>

#include <cstdlib>
#include <map>
#include <set>

#include "host/events/mismatch.hpp"
#include "pipeline/design/config.hpp"
#include "rtl_model/fpu/calculator.hpp"
#include "rtl_model/fpu/sources.hpp"
#include "support/process.hpp"
#include "support/random.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"
#include "testbench/bench/mutants.hpp"
#include "testbench/cosim/cosim.hpp"
#include "testbench/random/random_program.hpp"
#include "testbench/vectors/instruction.hpp"
#include "testbench/vectors/testfloat.hpp"

namespace fpusim::testbench {
namespace {

constexpr std::uint64_t budget = 100'000;  // instructions or vectors, for a mutant on a design

// Between them they build every part of the RTL. TestFloat cannot judge the last, which flushes subnormals.
const std::vector<std::vector<std::string>> designs{
    {},
    {"host.issue_width=2", "fpu.write_ports=2", "fma.count=2", "fma.latency=8", "fma.addend_delay=2", "add.count=1",
     "mul.count=1", "misc.latency={f32=2,f64=3}", "div.bits_per_cycle=3", "div.latency.f32=15",
     "fpu.extensions=f,d,zfa"},
    {"host.xlen=32", "host.issue_width=2", "fpu.bypass=false", "fpu.subnormal_penalty=3", "fma.interval=2",
     "div.sqrt_latency.f64=35", "fpu.extensions=f,d,zfa,zfhmin"},
    {"host.issue_width=2", "fpu.write_ports=3", "div.count=2", "div.exact_exit=true",
     "div.sqrt_latency={f32=19,f64=35}", "div.overlap=2", "fma.addend_delay=3", "fma.addend_chain_only=true",
     "minmax.count=1", "to_int.count=1", "fpu.extensions=f,d"},
    {"fpu.write_ports=2", "div.exact_exit=true", "div.early_exit=false", "fpu.bypass=false", "fpu.extensions=f"},
    {"fpu.flush_subnormals=true", "fpu.extensions=f"}};
constexpr std::size_t testfloat_designs = 2;

// The RTL files that hold no arithmetic, or only that of operations or designs which TestFloat is not given.
const std::set<std::string> other_files{"fpu.sv",
                                        "fpu_arbiter.sv",
                                        "fpu_cluster.sv",
                                        "fpu_countdowns.sv",
                                        "fpu_decoder.sv",
                                        "fpu_divide_stop.sv",
                                        "fpu_divider_port.sv",
                                        "fpu_fcsr.sv",
                                        "fpu_issue_port.sv",
                                        "fpu_issue_slot.sv",
                                        "fpu_late_addend.sv",
                                        "fpu_misc_slice.sv",
                                        "fpu_operand_class.sv",
                                        "fpu_register_file.sv",
                                        "fpu_scoreboard.sv",
                                        "fpu_slice.sv",
                                        "fpu_stage_register.sv",
                                        "fpu_unit.sv"};

struct Vectors {
  std::vector<rtl::Calculator::Question> questions;
  std::vector<std::pair<MappedInstruction, Answer>> answers;
};

std::vector<std::string> arithmetic_of(const std::vector<std::string>& formats) {
  std::vector<std::string> names;
  for (const std::string& format : formats) {
    for (const char* pattern :
         {"{}_add", "{}_sub", "{}_mul", "{}_mulAdd", "{}_div", "{}_sqrt", "{}_roundToInt", "{}_to_i32", "{}_to_ui32",
          "{}_to_i64", "{}_to_ui64", "i32_to_{}", "ui32_to_{}", "i64_to_{}", "ui64_to_{}"}) {
      names.push_back(fmt::format(fmt::runtime(pattern), format));
    }
    for (const std::string& other : formats) {
      if (other != format) names.push_back(fmt::format("{}_to_{}", format, other));
    }
  }
  return names;
}

struct Sample {
  Setting setting;
  std::vector<Vector> vectors;  // in a random order
};

constexpr std::size_t largest_sample = 4000;

// A sample of TestFloat's level 1 vectors, for each function in each mode.
std::vector<Sample> sample_testfloat(const std::string& generator) {
  using ieee754::Rounding;
  constexpr std::pair<const char*, Rounding> modes[] = {{"-rnear_even", Rounding::nearest_even},
                                                        {"-rminMag", Rounding::toward_zero},
                                                        {"-rmin", Rounding::down},
                                                        {"-rmax", Rounding::up},
                                                        {"-rnear_maxMag", Rounding::nearest_away}};
  const TemporaryFolder folder;
  Random random{1};
  std::vector<Sample> samples;
  for (const std::string& name : arithmetic_of({"f16", "f32", "f64"})) {
    for (const auto& [option, mode] : modes) {
      Sample& sample = samples.emplace_back(Sample{{operation_named(name), {.rounding = mode}, true}, {}});
      const ProcessResult made =
          run_process({generator, option, "-exact", "-tininessafter", name}, {.capture = Capture::apart});
      LineReader lines{folder.write("lines", made.output)};
      TestFloatLines format{sample.setting.operation};
      std::vector<Vector>& kept = sample.vectors;
      std::uint64_t seen = 0;
      for (Vector vector; format.read(lines, vector);) {
        const std::uint64_t place = random.below(++seen);
        if (kept.size() < largest_sample) kept.push_back(place < kept.size() ? kept[place] : vector);
        if (place < kept.size()) kept[place] = vector;
      }
    }
  }
  return samples;
}

// The samples take turns, so what the short ones leave of the budget goes to the long.
Vectors within_budget(const std::vector<Sample>& samples, const isa::Architecture& architecture) {
  Vectors vectors;
  for (std::size_t index = 0; index < largest_sample && vectors.questions.size() < budget; ++index) {
    for (const auto& [setting, kept] : samples) {
      std::string why_not;
      const auto instruction = MappedInstruction::find(setting, architecture, why_not);
      if (!instruction || index >= kept.size() || vectors.questions.size() == budget) continue;
      vectors.questions.push_back({instruction->word(), instruction->registers_for(kept[index].operands)});
      vectors.answers.emplace_back(*instruction, kept[index].expected);
    }
  }
  if (vectors.questions.size() != budget) throw InputError("testfloat_gen gave too few vectors");
  return vectors;
}

class Laboratory {
 public:
  explicit Laboratory(const MutatedRtl& rtl) {
    for (const rtl::SourceFile& file : rtl.files) folder_.write(file.name, file.contents);
    for (const auto& settings : designs) designs_.push_back(pipeline::load_configuration("default", settings).design);
  }

  void take_vectors(const std::vector<Sample>& samples) {
    for (std::size_t i = 0; i < testfloat_designs; ++i) {
      vectors_.push_back(within_budget(samples, designs_[i].architecture));
    }
  }

  bool cosim_kills(Comparison comparison, std::size_t design_count) const try {
    for (const pipeline::Design& design : std::span{designs_}.first(design_count)) {
      cosimulate(design, *random_program(design.architecture, budget, 1), {},
                 {comparison, 1, true, usual_first_late_load(budget), choice(), {}});
    }
    return false;
  } catch (const host::Mismatch&) {
    return true;
  } catch (const rtl::RtlStopped&) {
    return true;
  }

  bool testfloat_kills() const try {
    constexpr std::size_t piece = 1000;
    for (std::size_t i = 0; i < vectors_.size(); ++i) {
      rtl::Calculator calculator{designs_[i], choice()};
      for (std::size_t first = 0; first < budget; first += piece) {
        const auto outcomes = calculator.run(std::span{vectors_[i].questions}.subspan(first, piece));
        for (std::size_t j = 0; j < piece; ++j) {
          const auto& [instruction, expected] = vectors_[i].answers[first + j];
          if (instruction.answer_in(outcomes[j]) != expected) return true;
        }
      }
    }
    return false;
  } catch (const rtl::RtlStopped&) {
    return true;
  }

 private:
  rtl::RtlChoice choice() const { return {.copy = folder_.path()}; }

  TemporaryFolder folder_;
  std::vector<pipeline::Design> designs_;
  std::vector<Vectors> vectors_;
};

// Each line is a file, a change and the reason why it changes nothing, with tabs between.
std::set<std::string> read_equivalents(const char* path) {
  std::set<std::string> known;
  LineReader lines{path};
  for (std::string_view line; lines.next(line);) {
    if (is_remark(line)) continue;
    if (split(line, "\t").size() != 3) lines.fail("expected a file, a change and a reason");
    known.emplace(line.substr(0, line.rfind('\t')));
  }
  return known;
}

int run_mutants(const char* equivalents_file, unsigned one_in, const char* generator) {
  const std::set<std::string> equivalents = read_equivalents(equivalents_file);
  const MutatedRtl rtl = mutate(rtl::fpu_sources(), one_in);
  Laboratory laboratory{rtl};
  setenv("MUTANT", "0", 1);
  if (laboratory.cosim_kills(Comparison::stages, designs.size())) {
    throw InputError("the RTL fails with no mutant in it");
  }
  if (generator != nullptr) laboratory.take_vectors(sample_testfloat(generator));
  if (laboratory.testfloat_kills()) throw InputError("the RTL fails TestFloat with no mutant in it");

  std::map<std::string_view, int> count;
  for (const Mutant& mutant : rtl.mutants) {
    setenv("MUTANT", std::to_string(mutant.number).c_str(), 1);
    const bool killed = laboratory.cosim_kills(Comparison::stages, designs.size());
    const bool listed = equivalents.contains(mutant.file + '\t' + mutant.change);
    ++count[killed ? "killed" : (listed ? "equivalent" : "survived")];
    if (killed == listed) {
      fmt::print("{} {}:{}\t{}\n", killed ? "listed, but killed:" : "survived:", mutant.file, mutant.line,
                 mutant.change);
    }
    std::fflush(stdout);
    if (generator == nullptr || !killed || other_files.contains(mutant.file)) continue;
    const bool ours = laboratory.cosim_kills(Comparison::results, testfloat_designs);
    const bool theirs = laboratory.testfloat_kills();
    ++count["datapath"];
    count["ours"] += ours;
    count["theirs"] += theirs;
    if (theirs && !ours) {
      fmt::print("by results, TestFloat's alone: {}:{}\t{}\n", mutant.file, mutant.line, mutant.change);
    }
  }
  fmt::print("{} mutants: {} killed, {} equivalent, {} survived\n", rtl.mutants.size(), count["killed"],
             count["equivalent"], count["survived"]);
  if (generator != nullptr) {
    fmt::print(
        "Of {} in the arithmetic, judged by results alone: random instructions kill {}, and as many of TestFloat's "
        "vectors {}\n",
        count["datapath"], count["ours"], count["theirs"]);
  }
  return count["killed"] > 0 && count["survived"] == 0 ? 0 : 1;
}

}  // namespace
}  // namespace fpusim::testbench

int main(int count, char** words) {
  try {
    if ((count != 3 && count != 4) || std::atoi(words[2]) < 1) {
      throw fpusim::InputError("usage: mutation EQUIVALENTS.tsv ONE_IN [TESTFLOAT_GEN]");
    }
    return fpusim::testbench::run_mutants(words[1], std::atoi(words[2]), words[3]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
