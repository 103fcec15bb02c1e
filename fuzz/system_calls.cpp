// The kernel, given any calls in any order.
#include <array>
#include <cstdlib>
#include <string>
#include <vector>

#include "fuzz/fuzzers.hpp"
#include "host/engines/engines.hpp"
#include "isa/system/call_numbers.hpp"
#include "isa/system/kernel.hpp"
#include "pipeline/design/config.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::fuzz {
namespace {

std::array<std::uint64_t, 8> numbers_in(std::string_view line) {
  std::array<std::uint64_t, 8> numbers{};
  const std::vector<std::string_view> words = split(line, " ");
  for (std::size_t i = 0; i < std::min(words.size(), numbers.size()); ++i) {
    numbers[i] = std::strtoull(std::string(words[i]).c_str(), nullptr, 0);
  }
  return numbers;
}

// Every thread and handler runs one loop, whose ecall makes the script's next call. Its FP instruction lets the SystemC
// FPU notice a change of registers that it was not told of.
class Caller final : public isa::Source, private isa::Environment {
 public:
  Caller(std::string_view script, const isa::Architecture& architecture, std::uint64_t frequency)
      : script_(script), hart_(architecture, symbols_) {
    constexpr std::array<std::uint32_t, 4> loop{0xd00500d3,   // fcvt.s.w f1, a0
                                                0x00107053,   // fadd.s f0, f0, f1
                                                0x00000073,   // ecall
                                                0xff5ff06f};  // j .-12
    constexpr std::uint64_t code = 0x1000, data = 0x2000, end = 0x10000;
    isa::Core& core = hart_.core();
    core.memory.map(code, end, isa::readable | isa::writable);
    core.memory.write(code, loop.data(), sizeof loop);
    core.memory.protect(code, data, isa::readable | isa::executable);
    core.registers[isa::abi::sp] = end;
    core.pc = code;
    hart_.clocks().frequency = frequency;
    hart_.enter_user_mode();
  }

  isa::Batch next(std::uint64_t cycle) override { return batches_++ < 500 ? hart_.next(cycle, *this) : isa::Batch{}; }

 private:
  bool is_kernel() const override { return true; }
  bool catches(const isa::Trap& trap) override { return kernel_.catches(trap); }
  isa::Outcome interrupt() override { return kernel_.interrupt(); }

  isa::Outcome system_call() override {
    if (script_.empty()) return {isa::Outcome::State::exited, 0, {}};
    const auto numbers = numbers_in(take_line(script_));
    isa::Core& core = hart_.core();
    const std::uint64_t word_size = core.architecture.xlen / 8;
    if (numbers[0] == 0) {
      for (std::size_t i = 2; i < numbers.size(); ++i) {
        core.memory.write(numbers[1] + (i - 2) * word_size, &numbers[i], word_size);
      }
      return {};
    }
    const std::uint64_t number = core.to_xlen(numbers[0]);
    // These take as long as their buffers are large, which may be gigabytes.
    if ((number >= isa::sys::read && number <= isa::sys::pwrite64) || number == isa::sys::getrandom) return {};
    core.registers[isa::abi::a7] = number;
    for (std::size_t i = 0; i < 6; ++i) core.registers[isa::abi::a0 + i] = core.to_xlen(numbers[i + 1]);
    return kernel_.system_call();
  }

  std::string_view script_;
  isa::Symbols symbols_;
  isa::Hart hart_;
  isa::Kernel kernel_{hart_, shut_in()};
  int batches_ = 0;
};

}  // namespace

// A line with the number of a preset and the megahertz of the clocks, or 0. Then a line for each call: its number and
// its arguments. The number 0 stores words at an address instead.
void system_calls(std::string_view bytes) {
  const auto choices = numbers_in(take_line(bytes));
  if (bytes.empty()) throw InputError("there is no call");
  const pipeline::Design& design = preset_design(choices[0]);
  const auto caller = [&] {
    return std::make_unique<Caller>(bytes, design.architecture, choices[1] % 5000 * 1'000'000);
  };
  require(host::run_fast(design, *caller(), {}) == host::run_systemc(design, *caller(), {}),
          "the engines give the same cycles");
}

}  // namespace fpusim::fuzz
