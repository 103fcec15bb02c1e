// What can be timed: logs, ELF files, and any bytes as instructions.
#include <fcntl.h>

#include <string>

#include "analysis/driver/simulate.hpp"
#include "fuzz/fuzzers.hpp"
#include "host/engines/engines.hpp"
#include "isa/hart/hart.hpp"
#include "isa/system/kernel.hpp"
#include "isa/system/lists/bare_list.hpp"
#include "pipeline/design/config.hpp"
#include "support/error.hpp"

namespace fpusim::fuzz {
namespace {

constexpr std::uint64_t most_instructions = 1000;

// No preset has these extensions.
const std::vector<pipeline::Design>& small_cores() {
  static const std::vector<pipeline::Design> designs = [] {
    std::vector<pipeline::Design> all;
    const auto add = [&](std::vector<std::string> settings) {
      settings.emplace_back("host.zcmp=true");
      all.push_back(pipeline::load_configuration("default", settings).design);
    };
    for (const char* kind : {"host.kind=in_order", "host.kind=out_of_order"}) {
      for (const char* xlen : {"host.xlen=32", "host.xlen=64"})
        add({kind, xlen, "fpu.extensions=zfinx,zdinx,zhinx", "fma.addend_delay=2"});
    }
    add({});
    return all;
  }();
  return designs;
}

void run_with_reports(std::string_view bytes) {
  analysis::RunSetup options;
  // Such an input would be refused at once by the default design. A log can say so in a comment.
  if (bytes.find("zfinx") != std::string_view::npos) options.design = small_cores().front();
  options.input = file_with(bytes);
  options.program = shut_in();
  options.region.max_instructions = most_instructions;
  options.reports.hot_spots = options.reports.numerics = options.reports.timeline = true;
  require(!analysis::simulate(options).json.compact().empty(), "a run has a report");
}

// Bytes as a program. As in a bare list, the FP registers are seeded and the others point into memory that repeats.
class Instructions final : public isa::Source, private isa::Environment {
 public:
  Instructions(std::string_view code, const isa::Architecture& architecture, bool bare_metal)
      : hart_(architecture, symbols_), bare_metal_(bare_metal) {
    constexpr std::uint64_t start = 0x10000;
    isa::Core& core = hart_.core();
    Random random(1);
    core.memory.map_repeating(isa::page_size, 0x8000'0000, isa::page_size);
    for (isa::Register reg = 1; reg < isa::first_fp_register; ++reg) core.registers[reg] = 0x100'0040 * reg;
    core.memory.map(start, isa::page_ceiling(start + code.size() + 1), isa::readable | isa::writable | isa::executable);
    core.memory.write(start, code.data(), code.size());
    state_ = seed_fp_registers(core, {{start, start + code.size()}}, random);
    core.pc = start;
    if (!bare_metal) hart_.enter_user_mode();
  }

  isa::Batch next(std::uint64_t cycle) override {
    if (count_ >= most_instructions) return {};
    isa::Batch batch = hart_.next(cycle, *this);
    if (count_ == 0) batch.state = &state_;
    count_ += batch.records.size();
    return batch;
  }

 private:
  bool is_kernel() const override { return !bare_metal_; }
  isa::Outcome system_call() override { return kernel_.system_call(); }
  bool catches(const isa::Trap& trap) override { return kernel_.catches(trap); }
  isa::Outcome interrupt() override { return kernel_.interrupt(); }

  isa::Symbols symbols_;
  isa::Hart hart_;
  isa::Kernel kernel_{hart_, shut_in()};
  bool bare_metal_;
  isa::FpState state_;
  std::uint64_t count_ = 0;
};

}  // namespace

isa::ProgramOptions shut_in() {
  static const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
  return {.streams = {nowhere, nowhere, nowhere}};
}

const pipeline::Design& preset_design(std::uint64_t choice) {
  static const std::vector<pipeline::Design> designs = [] {
    std::vector<pipeline::Design> all;
    for (const std::string& name : pipeline::preset_names()) all.push_back(pipeline::load_configuration(name).design);
    return all;
  }();
  return designs[choice % designs.size()];
}

void commit_log(std::string_view bytes) {
  run_with_reports(bytes);
}

void elf_file(std::string_view bytes) {
  run_with_reports(std::string("\177ELF").append(bytes));
}

// A byte that chooses the design and the privilege, then instructions. The SystemC FPU checks each result of theirs.
void hart(std::string_view bytes) {
  if (bytes.empty()) throw InputError("there is no program");
  const auto choice = static_cast<unsigned char>(bytes[0]);
  const std::size_t from_top = 127 - choice / 2;
  const pipeline::Design& design =
      from_top < small_cores().size() ? small_cores()[from_top] : preset_design(choice / 2);
  const auto program = [&] { return std::make_unique<Instructions>(bytes.substr(1), design.architecture, choice % 2); };
  require(host::run_fast(design, *program(), {}) == host::run_systemc(design, *program(), {}),
          "the engines give the same cycles");
}

}  // namespace fpusim::fuzz
