// Puts an image, a hart and an environment together.
#include "isa/program.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <optional>
#include <utility>

#include "isa/hart/hart.hpp"
#include "isa/system/call_numbers.hpp"
#include "isa/system/elf.hpp"
#include "isa/system/embedded/host_interface.hpp"
#include "isa/system/embedded/layout.hpp"
#include "isa/system/embedded/semihosting.hpp"
#include "isa/system/kernel.hpp"
#include "isa/system/lists/bare_list.hpp"
#include "isa/system/toolchain.hpp"
#include "isa/system/zfinx_watch.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"

namespace fpusim::isa {
namespace {

namespace fs = std::filesystem;

// Where Spike has its memory.
constexpr AddressRange bare_metal_memory{0x8000'0000, 0x1'0000'0000};
constexpr std::uint64_t least_bare_metal_memory = 64 << 20;
constexpr std::uint64_t semihosted_heap_size = 256 << 20;

// The file says what its words mean, as far as any design can follow it.
Architecture fitted_to(const Image& image, Architecture architecture, const std::string& name) {
  std::string conflict = image.extensions.conflict_with(architecture);
  if (architecture.zfinx && image.float_abi != 0) conflict = refusal_of("F");
  if (!conflict.empty()) throw InputError(fmt::format("{}: {}", name, conflict));
  architecture.xlen = image.xlen;
  architecture.zcmp = (architecture.zcmp && !image.extensions.has_zcd()) || image.extensions.has_zcmp();
  // Its libraries are not known yet, and would almost surely be for F and D.
  if (!image.interpreter.empty() && (architecture.zcmp || architecture.zfinx)) {
    throw InputError(name + ": a program for Zcmp or Zfinx must be linked with -static");
  }
  return architecture;
}

class Process final : public Program {
 public:
  Process(const fs::path& path, Compiled compiled, const Architecture& architecture, const ProgramOptions& options)
      : name_(path.string()),
        architecture_(fitted_to(compiled.image, architecture, name_)),
        symbols_(std::move(compiled.image.symbols)),
        hart_(architecture_, symbols_),
        kernel_(hart_, options),
        is_interpreted_(options.is_interpreted) {
    hart_.clocks().frequency = options.frequency;
    if (!compiled.warnings.empty()) warnings_.push_back("the compiler said:\n" + compiled.warnings);
    const bool may_be_zfinx = compiled.image.extensions.empty() && compiled.image.float_abi == 0;
    if (may_be_zfinx && !architecture.zfinx && !compiled.is_bare_list) zfinx_watch_.emplace();
    // The name has no folder, so that the cycles do not depend on where the file lies.
    std::vector<std::string> arguments{(is_source_file(path) ? path.stem() : path.filename()).string()};
    arguments.insert(arguments.end(), options.arguments.begin(), options.arguments.end());
    if (!compiled.is_bare_list && uses_semihosting(compiled.image)) {
      hart_.attach(semihosting_.emplace(hart_.core(), kernel_, arguments, options));
    }
    if (compiled.is_bare_list) {
      bare_list_.emplace(hart_, options);
      load(compiled.image);
      bare_list_->start(compiled.lists);
    } else if (is_bare_metal(compiled.image, symbols_)) {
      start_bare_metal(compiled.image, options, arguments);
    } else {
      map_added_ram(options);
      load(compiled.image);
      kernel_.start_process(path, compiled.image, arguments, options, symbols_);
      loads_libraries_ = !compiled.image.interpreter.empty();
      if (semihosting_) give_semihosted_heap();
      hart_.enter_user_mode();
    }
    if (!compiled.is_bare_list && options.iterations != 1) {
      warnings_.emplace_back("only a bare list of instructions is repeated; this program ran once");
    }
    must_ask_for_arguments_ = (compiled.is_bare_list || host_interface_) && !options.arguments.empty();
    if ((compiled.is_bare_list || host_interface_) && !options.environment.empty()) {
      warnings_.emplace_back("only a Linux program has an environment; --env was ignored");
    }
  }

  Batch next(std::uint64_t cycle) override {
    thread_ = kernel_.running_thread();
    const Batch batch = bare_list_ ? bare_list_->next(cycle, *environment_) : hart_.next(cycle, *environment_);
    if (zfinx_watch_) zfinx_watch_->observe(batch);
    return batch;
  }

  void translate(const Translation& translation) override {
    if (!is_interpreted_) hart_.translate(translation);
  }
  void limit_batches(std::uint64_t instructions) override { hart_.limit_walks(instructions); }
  void begin_legs_at(const std::vector<std::uint64_t>& addresses) override { hart_.begin_legs_at(addresses); }

  const Architecture& architecture() const override { return architecture_; }
  const Symbols& symbols() const override { return symbols_; }
  bool loads_libraries() const override { return loads_libraries_; }
  int thread() const override { return thread_; }
  void pass_untimed(std::uint64_t instructions) override { hart_.clocks().untimed += instructions; }
  const Outcome& outcome() const override { return bare_list_ ? bare_list_->outcome() : hart_.outcome(); }

  std::vector<std::string> warnings() const override {
    std::vector<std::string> all = kernel_.warnings();
    all.insert(all.begin(), warnings_.begin(), warnings_.end());
    const bool has_asked =
        (host_interface_ && host_interface_->gave_arguments()) || (semihosting_ && semihosting_->gave_arguments());
    if (must_ask_for_arguments_ && !has_asked)
      all.emplace_back("the program never asked for its arguments; they were ignored");
    if (semihosting_) std::ranges::copy(semihosting_->warnings(), std::back_inserter(all));
    // picolibc's handler only prints the registers.
    if (outcome().exit_code != 0 && !hart_.last_fault().empty()) {
      all.push_back("the program's own handler took a trap: " + hart_.last_fault());
    }
    if (bare_list_) std::ranges::move(bare_list_->warnings(), std::back_inserter(all));
    if (const auto pc = zfinx_watch_ ? zfinx_watch_->suspect() : std::nullopt) {
      all.push_back(
          fmt::format("at pc {:#x} the program reads an FP register that it never wrote, and its file names no ISA; {}",
                      *pc, refusal_of("Zfinx")));
    }
    return all;
  }

 private:
  bool try_to_map(std::uint64_t address, std::uint64_t size) {
    return hart_.core().memory.map(page_floor(address), page_ceiling(address + size), readable | writable | executable);
  }

  void map(std::uint64_t address, std::uint64_t size) {
    if (try_to_map(address, size)) return;
    throw InputError(fmt::format("{}: cannot map {:#x} bytes at {:#x}: out of memory, or beyond the limit of {} GiB",
                                 name_, size, address, Memory::limit >> 30));
  }

  // Few programs use much of it, but a limit such as `ulimit -v` counts it all.
  AddressRange map_bare_metal_memory() {
    const std::uint64_t whole = bare_metal_memory.end - bare_metal_memory.start;
    std::uint64_t size = whole;
    while (size > least_bare_metal_memory && !try_to_map(bare_metal_memory.start, size)) size /= 2;
    if (size == least_bare_metal_memory) map(bare_metal_memory.start, size);
    if (size == whole) return bare_metal_memory;
    warnings_.push_back(fmt::format("the host has too little memory, so the program has {} MiB at {:#x}, not {} MiB",
                                    size >> 20, bare_metal_memory.start, whole >> 20));
    return {bare_metal_memory.start, bare_metal_memory.start + size};
  }

  // Segments may share a page, so all are mapped before any is filled.
  void place(const Image& image, std::uint64_t Segment::*address) {
    for (const Segment& segment : image.segments) map(segment.*address, segment.size);
    for (const Segment& segment : image.segments) {
      hart_.core().memory.write(segment.*address, segment.bytes.data(), segment.bytes.size());
    }
    hart_.core().pc = image.entry;
  }

  void load(const Image& image) {
    place(image, &Segment::address);
    Memory& memory = hart_.core().memory;
    for (const Segment& segment : image.segments) {
      memory.protect(page_floor(segment.address), page_ceiling(segment.address + segment.size), segment.permissions);
    }
  }

  void map_added_ram(const ProgramOptions& options) {
    for (const Ram& ram : options.memory) {
      if (architecture_.xlen == 32 && ram.base + ram.size > std::uint64_t{1} << 32) {
        throw InputError(
            fmt::format("{}: --memory {:#x}:{:#x} is beyond the addresses of RV32", name_, ram.base, ram.size));
      }
      map(ram.base, ram.size);
    }
  }

  void start_bare_metal(const Image& image, const ProgramOptions& options, const std::vector<std::string>& arguments) {
    Memory& memory = hart_.core().memory;
    const AddressRange usual = map_bare_metal_memory();
    map_added_ram(options);
    const std::optional<Ram> implied = ram_below_stack(image, symbols_);
    if (implied && !memory.allows(implied->base, implied->size, writable)) map(implied->base, implied->size);
    // If a segment runs at another address than it is loaded at, the program's start-up code copies it.
    for (const Segment& segment : image.segments) map(segment.address, segment.size);
    place(image, &Segment::physical_address);
    for (const char* name : {"tohost", "fromhost"}) {
      const std::optional<Symbol> word = symbols_.named(name);
      if (word && !memory.allows(word->start, 8, writable)) map(word->start, 8);
    }
    environment_ = &host_interface_.emplace(memory, kernel_, symbols_, arguments);
    if (semihosting_) semihosting_->heap = semihosting_->stack = free_part_of(usual, image);
  }

  // newlib's semihosted malloc takes what follows the program's data, and never asks for it.
  void give_semihosted_heap() {
    const auto move_break = [&](std::uint64_t address) -> std::uint64_t {
      return kernel_.perform({sys::brk, {address}, hart_.core().memory, architecture_.xlen});
    };
    const std::uint64_t start = move_break(0);
    semihosting_->heap = {start, move_break(start + semihosted_heap_size)};
    semihosting_->stack = {stack_top(architecture_.xlen) - stack_size, page_floor(hart_.core().registers[abi::sp])};
  }

  std::string name_;
  Architecture architecture_;
  Symbols symbols_;
  Hart hart_;
  Kernel kernel_;
  bool is_interpreted_;
  std::optional<HostInterface> host_interface_;
  std::optional<Semihosting> semihosting_;
  bool must_ask_for_arguments_ = false;
  std::optional<ZfinxWatch> zfinx_watch_;
  Environment* environment_ = &kernel_;
  bool loads_libraries_ = false;
  int thread_ = 0;
  std::optional<BareList> bare_list_;
  std::vector<std::string> warnings_;
};

Compiled build(const fs::path& path, const Architecture& architecture, const ProgramOptions& options) {
  if (access(path.c_str(), R_OK) != 0) throw InputError(path.string() + ": " + std::strerror(errno));
  note_input(path);
  if (starts_as_elf(path) && !options.sources.empty()) {
    throw InputError(path.string() +
                     ": an ELF file is a whole program; to build from several files, name a source first");
  }
  if (starts_as_elf(path) && options.as_written) {
    throw InputError(path.string() + ": --as-written takes assembly, or what objdump -d prints of an ELF file");
  }
  if (starts_as_elf(path)) return {read_executable(path, path.string()), false, {}};
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) throw InputError(path.string() + ": not a regular file");
  if (!is_source_file(path))
    throw InputError(fmt::format("{}: neither an ELF file nor {}", path.string(), what_a_source_is));
  return compile(path, architecture, options);
}

}  // namespace

bool is_program(const fs::path& path) {
  return is_source_file(path) || starts_as_elf(path);
}

std::unique_ptr<Program> open_program(const fs::path& path, const Architecture& architecture,
                                      const ProgramOptions& options) {
  return std::make_unique<Process>(path, build(path, architecture, options), architecture, options);
}

}  // namespace fpusim::isa
