// What programs for microcontrollers ask of their host: semihosting, fesvr's and newlib's calls, and more RAM.
#include <fcntl.h>

#include <array>
#include <cstring>

#include "fuzz/fuzzers.hpp"
#include "isa/system/embedded/host_interface.hpp"
#include "isa/system/embedded/layout.hpp"
#include "isa/system/embedded/semihosting.hpp"
#include "support/error.hpp"

namespace fpusim::fuzz {
namespace {

constexpr std::uint64_t data_address = 0x1000;
constexpr std::uint64_t block_address = 0x4000;
constexpr std::uint64_t tohost_address = 0x4100;
constexpr std::size_t request_size = 16;

// Those that the three conventions add to Linux's or change. The others have their own fuzzer.
constexpr std::array<std::uint64_t, 26> call_numbers{17,   34,   35,   37,   38,   48,   49,   56,  57,
                                                     62,   63,   64,   78,   79,   80,   93,   169, 291,
                                                     1024, 1025, 1026, 1030, 1033, 1038, 1039, 2011};

}  // namespace

// A line that is --memory's value, a line of text for paths to point into, then requests of 16 bytes each: a byte for
// the convention and XLEN, one for the operation, and seven signed 16-bit arguments. No folder is allowed.
void host_calls(std::string_view bytes) {
  static const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
  isa::ProgramOptions options{.streams = {nowhere, nowhere, nowhere}};
  isa::add_ram(take_line(bytes), options.memory);
  for (const isa::Ram& ram : options.memory)
    require(ram.base + ram.size > ram.base, "RAM has a size, and does not wrap");
  const std::string_view text = take_line(bytes).substr(0, isa::page_size);
  if (bytes.size() < request_size) throw InputError("there is no request");

  isa::Symbols symbols;
  symbols.add("tohost", tohost_address, 8);
  isa::Hart hart({.xlen = (bytes[0] & 4) != 0 ? 32 : 64}, symbols);
  isa::Core& core = hart.core();
  core.memory.map(data_address, block_address + isa::page_size, isa::readable | isa::writable);
  core.memory.write(data_address, text.data(), text.size());
  isa::Kernel kernel(hart, options);
  isa::Semihosting semihosting(core, kernel, {"name", "argument"}, options);
  isa::HostInterface host(core.memory, kernel, symbols, {"name", "argument"});

  for (; bytes.size() >= request_size; bytes.remove_prefix(request_size)) {
    const auto operation = static_cast<unsigned char>(bytes[1]);
    std::array<std::int16_t, 7> halves{};
    std::memcpy(halves.data(), &bytes[2], sizeof halves);
    std::array<std::uint64_t, 8> words{call_numbers[operation % call_numbers.size()]};
    for (std::size_t i = 0; i < halves.size(); ++i)
      core.registers[isa::abi::a0 + i] = words[i + 1] = core.to_xlen(halves[i]);
    const std::size_t word_size = core.architecture.xlen / 8;
    switch (bytes[0] & 3) {
      case 0:
        core.registers[isa::abi::a7] = words[0];
        kernel.system_call();
        break;
      case 1:
        core.memory.write(block_address, words.data(), sizeof words);
        core.memory.write(tohost_address, &block_address, sizeof block_address);
        host.before_batch();
        break;
      default:
        for (std::size_t i = 0; i < halves.size(); ++i)
          core.memory.write(block_address + i * word_size, &words[i + 1], word_size);
        core.registers[isa::abi::a0] = operation;
        core.registers[isa::abi::a1] = (bytes[0] & 1) != 0 ? words[1] : block_address;
        semihosting.serve();
    }
    require(core.registers[isa::abi::a0] == core.to_xlen(core.registers[isa::abi::a0]), "a result fits in XLEN bits");
  }
}

}  // namespace fpusim::fuzz
