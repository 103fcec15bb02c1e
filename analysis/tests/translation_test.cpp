// No report shows whether a program was translated.
#include <doctest/doctest.h>
#include <fcntl.h>

#include <map>

#include "analysis/driver/simulate.hpp"
#include "cmake/test_needs.hpp"
#include "isa/tests/walks.hpp"
#include "isa/translate/translator.hpp"
#include "pipeline/design/config.hpp"
#include "support/descriptor.hpp"
#include "support/process.hpp"
#include "support/random.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"
#include "testbench/random/random_program.hpp"
#include "traces/check/fp_state.hpp"

namespace fpusim::analysis::translation_test {
namespace {

namespace fs = std::filesystem;

const Need translation = needs(isa::test::translating_cpu, isa::test::cpu_translates());

// A run with every report.
class Subject {
 public:
  Subject(const fs::path& source, const std::string& flag) {
    setup.input = folder_.path() / source.stem();
    const ProcessResult built =
        run_process({"riscv64-linux-gnu-gcc", "-static", "-O2", "-g", source, "-o", setup.input, flag});
    REQUIRE_MESSAGE(built.succeeded(), built.output);
    setup.program.streams = {nowhere_.number(), nowhere_.number(), nowhere_.number()};
    setup.reports = {.hot_spots = true, .numerics = true, .timeline = true, .top = 100};
    setup.reports.html = folder_.path() / "page.html";
    setup.reports.kanata = folder_.path() / "kanata.log";
    setup.reports.window_length = 100;
  }

  void choose(const std::string& preset) {
    setup.design = setup.base = pipeline::load_configuration(preset).design;
    setup.design_name = setup.base_name = preset;
  }

  // Gives the report of the translated run.
  RunReport check_against_interpreter() {
    std::map<bool, std::array<std::string, 4>> outputs;
    RunReport report;
    for (const bool is_interpreted : {true, false}) {
      setup.program.is_interpreted = is_interpreted;
      report = simulate(setup);
      if (is_interpreted) CHECK(report.translated == 0);
      outputs[is_interpreted] = {report.json.compact(), report.text, read_text(setup.reports.html),
                                 read_text(setup.reports.kanata)};
    }
    for (std::size_t i = 0; const std::string name : {"JSON", "text", "page", "Kanata log"}) {
      CHECK_MESSAGE(!outputs[true][i].empty(), name);
      CHECK_MESSAGE((outputs[true][i] == outputs[false][i]), name);
      ++i;
    }
    return report;
  }

  void check_against_systemc(const RunReport& translated) const {
    RunSetup slowly = setup;
    slowly.engine = Engine::systemc;
    CHECK(simulate(slowly).json.set("engine", "fast").compact() == translated.json.compact());
  }

  RunSetup setup;

 private:
  TemporaryFolder folder_;
  Descriptor nowhere_{open("/dev/null", O_RDWR | O_CLOEXEC)};
};

}  // namespace

TEST_CASE("every report on the samples is the same translated, interpreted and on SystemC" * translation) {
  const std::pair<std::string, std::string> samples[] = {{"fft", "1"},     {"filter", "1"},     {"matmul", "32"},
                                                         {"nbody", "200"}, {"numerics", "500"}, {"tridiagonal", "10"}};
  for (const auto& [name, size] : samples) {
    Subject subject(fs::path(FPUSIM_SOURCE_DIR) / "traces/samples" / (name + ".c"), "-lm");
    subject.setup.program.arguments = {size};
    subject.setup.reports.window_start = 25'001;
    for (const std::string preset : {"default", "cva6", "c910"}) {
      CAPTURE(subject.setup.input);
      CAPTURE(preset);
      subject.choose(preset);
      subject.setup.region = {};
      const RunReport whole = subject.check_against_interpreter();
      CHECK(whole.verdict == RunResult::Verdict::passed);
      CHECK(whole.translated > whole.json["instructions"].count() / 4);

      subject.setup.region = {.skip = 5'003, .max_instructions = 30'001};
      const RunReport part = subject.check_against_interpreter();
      CHECK(part.translated > 0);
      subject.check_against_systemc(part);
    }
  }
}

TEST_CASE("--skip, --max-instructions and --function cut translated code at the very instruction" * translation) {
  // A turn takes 4 instructions of its own and 2 of `outer`, and then falls into the 32 of `inner`. The rounding mode
  // is set in code that is not timed, and makes a difference to the profile.
  const TemporaryFolder folder;
  const fs::path source = folder.write("calls.s", R"(
      .globl _start
      _start: li s0, 3000
              li t0, 3
              fcvt.d.w fa1, t0
      1:      jal outer
              addi s0, s0, -1
              andi t1, s0, 3
              bnez s0, 1b
              li a7, 93
              ecall
      outer:  fsrm t1
              fdiv.d fa0, fa1, fa0
      inner:  li t0, 10
      2:      fmadd.d fa0, fa0, fa1, fa1
              addi t0, t0, -1
              bnez t0, 2b
              ret)");
  Subject subject(source, "-nostdlib");
  Random random(1);
  for (int trial = 0; trial < 18; ++trial) {
    subject.choose(std::array{"c910", "cva6", "default"}[trial / 3 % 3]);
    traces::RegionOptions& region = subject.setup.region;
    region = {.skip = trial % 4 == 0 ? 0 : random.below(20'000), .max_instructions = 20'000 + random.below(20'000)};
    region.function = std::array{"", "outer", "inner"}[trial % 3];
    CAPTURE(trial);
    const RunReport report = subject.check_against_interpreter();
    CHECK(report.translated > 0);
    if (trial < 3) subject.check_against_systemc(report);
    CHECK(report.json["instructions"].count() == region.max_instructions);
    if (region.function.empty()) CHECK(report.json["skipped_instructions"].count() == region.skip);
  }
  subject.setup.region = {.function = "inner"};
  CHECK(subject.check_against_interpreter().json["instructions"].count() == 3000 * 32);
}

// A stream is no program, since its integer results are made up. So each of its computations runs alone.
TEST_CASE("translated code gives the random streams' results and flags" * translation) {
  for (const isa::Architecture& architecture : {isa::Architecture{}, {.xlen = 32}, {.xlen = 32, .d = false}}) {
    constexpr std::uint64_t instructions = 40'000;
    const auto core = std::make_unique<isa::Core>();
    core->architecture = architecture;
    core->fp_status = isa::FpStatus::dirty;
    core->memory.map(0, isa::page_ceiling(8 * instructions), isa::writable | isa::executable);
    isa::Blocks blocks(*core);
    isa::Translator translator(*core, blocks, {.heat = 1});

    const auto stream = testbench::random_program(architecture, instructions, 1);
    std::uint8_t fcsr = 0;
    std::uint64_t checked = 0;
    for (isa::Batch batch = stream->next(0); !batch.ends_run(); batch = stream->next(0)) {
      if (batch.state != nullptr) fcsr = batch.state->fcsr;
      for (const isa::Record& record : batch.records) {
        const isa::Instruction& instruction = record.instruction;
        core->frm = std::exchange(fcsr, traces::fcsr_after(record, fcsr)) >> isa::frm_shift;
        const bool computes = instruction.kind >= isa::Kind::fp_add && instruction.kind <= isa::Kind::fp_misc;
        if (!computes || record.unknown || core->frm >= 4) continue;

        core->pc = 8 * checked++;
        core->memory.write(core->pc, &instruction.word, sizeof instruction.word);
        for (int i = 0; const isa::Register source : {instruction.rs1, instruction.rs2, instruction.rs3}) {
          core->set_whole(source, record.operands[i++]);
        }
        core->fflags = 0;
        const bool has_run = translator.run(isa::Leg::longest).instructions == 1;
        const bool is_right = instruction.rd == 0 || core->whole(instruction.rd) == record.result;
        REQUIRE_MESSAGE((has_run && is_right && core->fflags == record.flags), isa::disassemble(instruction, 0));
      }
    }
    CHECK(checked > instructions / 8);
  }
}

}  // namespace fpusim::analysis::translation_test
