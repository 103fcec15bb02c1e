#include "isa/system/kernel.hpp"

#include <elf.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <cstring>

#include "isa/system/call_numbers.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr std::uint64_t process_id = 1000;
constexpr std::uint64_t user_id = 1000;
constexpr std::uint64_t giga = 1'000'000'000;
constexpr std::uint64_t ticks_a_second = 100;
constexpr std::uint64_t stack_guard_size = 1 << 20;
constexpr std::size_t most_unknown_calls = 8;

void write_zeros(const Call& call, std::uint64_t address, std::size_t size) {
  if (address != 0) call.write(address, std::string(size, '\0').data(), size);
}

// The pages of a call's first two arguments.
AddressRange pages_of(const Call& call) {
  const std::uint64_t end = page_ceiling(call[0] + call[1]);
  if (call[0] % page_size != 0 || end < call[0] || end - call[0] < call[1]) throw CallError{EINVAL};
  return {call[0], end};
}

// RISC-V has no pages that can only be written.
Permissions permissions_of(std::uint64_t protection) {
  return (protection & (readable | writable | executable)) | ((protection & writable) != 0 ? readable : 0);
}

std::int64_t describe_system(const Call& call) {
  constexpr std::size_t field_size = 65;
  std::string fields;
  for (std::string field : {"Linux", "fpusim", "6.1.0", "1", call.xlen == 32 ? "riscv32" : "riscv64", ""}) {
    field.resize(field_size);
    fields += field;
  }
  call.write(call[0], fields.data(), fields.size());
  return 0;
}

}  // namespace

Kernel::Kernel(Hart& hart, const ProgramOptions& options)
    : hart_(hart), core_(hart.core()), files_(options), random_(options.seed) {}

std::uint64_t Kernel::stack_top() const {
  return core_.architecture.xlen == 32 ? 0x7000'0000 : 0x40'0000'0000;
}

void Kernel::start_process(const Image& image, const std::vector<std::string>& arguments) {
  for (const Segment& segment : image.segments) break_ = std::max(break_, page_ceiling(segment.address + segment.size));
  first_break_ = break_;

  const std::uint64_t bottom = stack_top() - stack_size;
  if (!core_.memory.is_free(bottom, stack_top()) || !core_.memory.map(bottom, stack_top(), readable | writable)) {
    throw InputError(fmt::format("{}: there is no room for a stack at {:#x}", arguments.front(), bottom));
  }
  std::uint64_t sp = stack_top();
  const auto push = [&](const void* data, std::size_t size) {
    sp -= size;
    if (!core_.memory.write(sp, data, size)) throw InputError("the program's arguments do not fit on its stack");
    return sp;
  };

  std::vector<std::uint64_t> words{arguments.size()};
  for (const std::string& argument : arguments) words.push_back(push(argument.c_str(), argument.size() + 1));
  const Value random_bytes = random_.bits(128);
  // The ends of the arguments and of the empty environment, then the auxiliary vector.
  // clang-format off
  words.insert(words.end(), {0, 0,
      AT_PHDR, image.headers_address, AT_PHENT, image.header_size, AT_PHNUM, image.header_count,
      AT_PAGESZ, page_size, AT_ENTRY, image.entry, AT_CLKTCK, ticks_a_second, AT_SECURE, 0,
      AT_UID, user_id, AT_EUID, user_id, AT_GID, user_id, AT_EGID, user_id,
      AT_RANDOM, push(&random_bytes, sizeof random_bytes), AT_NULL, 0});
  // clang-format on
  const std::size_t word_size = image.xlen / 8;
  sp -= (sp - words.size() * word_size) % 16;
  for (std::size_t i = words.size(); i-- > 0;) push(&words[i], word_size);
  core_.registers[abi::sp] = sp;
}

Outcome Kernel::system_call() {
  Call call{core_.registers[abi::a7], {}, core_.memory, core_.architecture.xlen};
  std::copy_n(&core_.registers[abi::a0], call.arguments.size(), call.arguments.begin());
  core_.registers[abi::a0] = core_.to_xlen(perform(call));
  return ending_;
}

std::int64_t Kernel::perform(const Call& call) {
  try {
    if (const auto result = files_.perform(call)) return *result;
    for (const auto group : {&Kernel::perform_on_memory, &Kernel::perform_on_time, &Kernel::perform_on_process}) {
      if (const auto result = (this->*group)(call)) return *result;
    }
  } catch (const CallError& error) {
    return -error.number;
  }
  if (unknown_calls_.size() < most_unknown_calls) unknown_calls_.insert(call.number);
  return -ENOSYS;
}

std::vector<std::string> Kernel::warnings() const {
  std::vector<std::string> lines;
  if (!files_.refused_path().empty()) {
    lines.push_back(fmt::format("the program was refused '{}', which is outside the folders given with --allow-dir",
                                printable(files_.refused_path(), 200)));
  }
  for (const std::uint64_t number : unknown_calls_) {
    lines.push_back(fmt::format("system call {} is not supported, and failed with ENOSYS", number));
  }
  return lines;
}

std::uint64_t Kernel::move_break(std::uint64_t wanted) {
  if (wanted < first_break_ || page_ceiling(wanted) < wanted) return break_;
  const std::uint64_t old_end = page_ceiling(break_);
  const std::uint64_t new_end = page_ceiling(wanted);
  if (new_end < old_end) core_.memory.unmap(new_end, old_end);
  if (new_end <= old_end ||
      (core_.memory.is_free(old_end, new_end) && core_.memory.map(old_end, new_end, readable | writable))) {
    break_ = wanted;
  }
  return break_;
}

// A file's mapping is a copy of it, so one that is shared may not be written.
std::int64_t Kernel::map(const Call& call) {
  const int flags = call.as_int(3);
  const bool has_file = (flags & MAP_ANONYMOUS) == 0;
  if (call[1] == 0) return -EINVAL;
  if (call[1] > Memory::limit) return -ENOMEM;
  if (has_file && (flags & MAP_SHARED) != 0 && (call[2] & writable) != 0) return -ENODEV;
  const std::uint64_t size = page_ceiling(call[1]);
  const std::optional<std::uint64_t> start =
      (flags & MAP_FIXED) != 0 ? pages_of(call).start
                               : core_.memory.find_free(size, stack_top() - stack_size - stack_guard_size);
  if (!start || *start + size > stack_top() || !core_.memory.map(*start, *start + size, readable | writable)) {
    return -ENOMEM;
  }
  try {
    if (has_file) files_.read(call, call.as_int(4), *start, size, call.xlen == 32 ? call[5] * page_size : call[5]);
  } catch (const CallError&) {
    core_.memory.unmap(*start, *start + size);
    throw;
  }
  core_.memory.protect(*start, *start + size, permissions_of(call[2]));
  return *start;
}

std::optional<std::int64_t> Kernel::perform_on_memory(const Call& call) {
  switch (call.number) {
    case sys::brk: return move_break(call[0]);
    case sys::mmap: return map(call);
    case sys::munmap: core_.memory.unmap(call[0], pages_of(call).end); return 0;
    case sys::mprotect:
      if (!core_.memory.allows(call[0], call[1], 0)) return -ENOMEM;
      core_.memory.protect(call[0], pages_of(call).end, permissions_of(call[2]));
      return 0;
    // MADV_DONTNEED promises zeros, so it is refused. Other advice changes nothing that a program can see.
    case sys::madvise: return call[2] == MADV_DONTNEED ? -EINVAL : 0;
    case sys::mremap: return -ENOMEM;  // realloc then copies
    case sys::riscv_flush_icache: core_.memory.code_changed = true; return 0;
    default: return std::nullopt;
  }
}

// Every clock reads the time since the program started.
std::optional<std::int64_t> Kernel::perform_on_time(const Call& call) {
  const std::uint64_t now = hart_.clocks().nanoseconds();
  const auto duration = [&](std::uint64_t address) { return call.word(address, 0) * giga + call.word(address, 1); };
  switch (call.number) {
    case sys::clock_gettime: call.write_words(call[1], {now / giga, now % giga}); return 0;
    case sys::clock_gettime64: call.write(call[1], std::array{now / giga, now % giga}.data(), 16); return 0;
    case sys::clock_getres:
      if (call[1] != 0) call.write_words(call[1], {0, 1});
      return 0;
    case sys::gettimeofday:
      if (call[0] != 0) call.write_words(call[0], {now / giga, now % giga / 1000});
      return 0;
    case sys::times:
      if (call[0] != 0) call.write_words(call[0], {now / (giga / ticks_a_second), 0, 0, 0});
      return now / (giga / ticks_a_second);
    case sys::getrusage:
      write_zeros(call, call[1], 18 * call.xlen / 8);
      call.write_words(call[1], {now / giga, now % giga / 1000});
      return 0;
    case sys::nanosleep: hart_.clocks().slept += duration(call[0]); return 0;
    case sys::clock_nanosleep:
      hart_.clocks().slept +=
          (call[1] & TIMER_ABSTIME) != 0 ? std::max(duration(call[2]), now) - now : duration(call[2]);
      return 0;
    default: return std::nullopt;
  }
}

// Handlers are never run, so a signal that a program sends itself ends it.
std::int64_t Kernel::raise_signal(int signal) {
  if (signal == 0) return 0;
  ending_.state = Outcome::State::trapped;
  ending_.message = signal == SIGABRT ? "the program aborted" : fmt::format("the program raised signal {}", signal);
  return 0;
}

std::int64_t Kernel::fill_randomly(const Call& call) {
  const std::uint64_t size = std::min<std::uint64_t>(call[1], 1 << 25);
  for (std::uint64_t done = 0; done < size; done += 8) {
    const std::uint64_t bytes = random_.next();
    call.write(call[0] + done, &bytes, std::min<std::uint64_t>(size - done, 8));
  }
  return size;
}

std::optional<std::int64_t> Kernel::perform_on_process(const Call& call) {
  switch (call.number) {
    case sys::exit:
    case sys::exit_group: ending_ = {Outcome::State::exited, call.as_int(0) & 0xff, {}}; return call[0];
    case sys::kill:
    case sys::tkill: return call[0] == process_id || call[0] == 0 ? raise_signal(call.as_int(1)) : -ESRCH;
    case sys::tgkill: return call[1] == process_id ? raise_signal(call.as_int(2)) : -ESRCH;
    case sys::getrandom: return fill_randomly(call);
    case sys::uname: return describe_system(call);
    case sys::set_tid_address:
    case sys::getpid:
    case sys::gettid: return process_id;
    case sys::getppid: return 1;
    case sys::getuid:
    case sys::geteuid:
    case sys::getgid:
    case sys::getegid: return user_id;
    case sys::rt_sigaction: write_zeros(call, call[2], 2 * call.xlen / 8 + 8); return 0;
    case sys::rt_sigprocmask: write_zeros(call, call[2], 8); return 0;
    case sys::sched_getaffinity: call.write_words(call[2], {1}); return call.xlen / 8;
    case sys::sysinfo:
      // Uptime, three loads, total and free memory, five more counts, high memory, and the unit of them all.
      call.write_words(
          call[0], {0, 0, 0, 0, Memory::limit / page_size, Memory::limit / page_size, 0, 0, 0, 0, 1, 0, 0, page_size});
      return 0;
    case sys::prlimit64: {
      const std::uint64_t limit = call[1] == RLIMIT_STACK ? stack_size : RLIM64_INFINITY;
      if (call[3] != 0) call.write(call[3], std::array{limit, limit}.data(), 16);
      return 0;
    }
    case sys::futex: {
      constexpr int wait = 0, wait_bitset = 9;
      const int operation = call.as_int(1) & 0x7f;
      if (operation != wait && operation != wait_bitset) return 0;
      int value = 0;
      call.read(call[0], &value, sizeof value);
      if (value != call.as_int(2)) return -EAGAIN;
      if (call[3] == 0) ending_ = {Outcome::State::trapped, 0, "the program's only thread would wait for ever"};
      return -ETIMEDOUT;
    }
    case sys::set_robust_list:
    case sys::sigaltstack:
    case sys::sched_yield: return 0;
    case sys::rseq:
    case sys::riscv_hwprobe: return -ENOSYS;  // the C library tries these and does without, so they need no warning
    default: return std::nullopt;
  }
}

}  // namespace fpusim::isa
