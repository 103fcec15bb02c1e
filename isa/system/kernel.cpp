#include "isa/system/kernel.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/resource.h>

#include <algorithm>
#include <ctime>
#include <utility>

#include "isa/hart/trap_message.hpp"
#include "isa/system/call_numbers.hpp"
#include "isa/system/linux/capabilities.hpp"
#include "isa/system/linux/loader.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr std::size_t most_unknown_calls = 8;
constexpr std::uint64_t most_polled_files = 1024;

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

void Kernel::start_process(const std::filesystem::path& path, const Image& image,
                           const std::vector<std::string>& arguments, const ProgramOptions& options, Symbols& symbols) {
  std::uint64_t heap = 0;
  for (const Segment& segment : image.segments) heap = std::max(heap, page_ceiling(segment.address + segment.size));
  address_space_.start(heap, symbols);
  if (!image.interpreter.empty()) load_dynamic_linker(core_, files_, symbols, path, image, options.compiler);
  build_stack(core_, image, arguments, options.environment, random_.bits(128));
}

Outcome Kernel::system_call() {
  Call call{core_.registers[abi::a7], {}, core_.memory, core_.architecture.xlen};
  std::copy_n(&core_.registers[abi::a0], call.arguments.size(), call.arguments.begin());
  core_.registers[abi::a0] = core_.to_xlen(dispatch(newlib_.as_linux_call(call)));
  return ending_;
}

void Kernel::idle_until(std::uint64_t time) {
  Clocks& clocks = hart_.clocks();
  if (time != never) clocks.slept += time - std::min(time, clocks.nanoseconds());
}

// While every thread waits, the clock jumps ahead. False if that would never end.
bool Kernel::choose_thread() {
  // A timer that woke nobody once will do no better the next time.
  for (bool timer_may_help = true; ending_.state == Outcome::State::running; timer_may_help = false) {
    threads_.wake_those_due();
    signals_.wake_receivers();
    if (threads_.resume()) return true;
    const std::uint64_t next = std::min(threads_.first_deadline(), timer_may_help ? signals_.timer_deadline() : never);
    if (next == never) return ending_.state != Outcome::State::running;
    idle_until(next);
  }
  return true;
}

Outcome Kernel::interrupt() {
  threads_.suspend();
  if (!choose_thread()) return {Outcome::State::trapped, 0, threads_.describe_deadlock()};
  signals_.deliver();
  if (ending_.state == Outcome::State::trapped) ending_.message += describe_place(core_.pc, hart_.symbols());
  if (signals_.timer_deadline() != never) hart_.interrupt_after(Threads::turn_length);
  // A clock that follows the cycles is brought up to date by a change of context, and a deadline needs that.
  const bool has_deadline = std::min(threads_.first_deadline(), signals_.timer_deadline()) != never;
  if (has_deadline && hart_.clocks().frequency != 0) hart_.change_context();
  return ending_;
}

std::int64_t Kernel::perform(const Call& call) {
  const std::int64_t result = dispatch(call);
  if (const std::optional<Wait> wait = std::exchange(threads_.current().wait, std::nullopt)) {
    if (wait->deadline == never) ending_ = {Outcome::State::trapped, 0, "the program would wait for ever"};
    idle_until(wait->deadline);
  }
  return result;
}

std::int64_t Kernel::dispatch(const Call& call) {
  try {
    if (const auto result = files_.perform(call)) return *result;
    if (const auto result = address_space_.perform(call)) return *result;
    if (const auto result = threads_.perform(call)) return *result;
    if (const auto result = signals_.perform(call)) return *result;
    if (const auto result = perform_on_time(call)) return *result;
    if (const auto result = perform_on_process(call)) return *result;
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
  if (wanted_a_process_) lines.emplace_back("the program tried to start another process, which failed with ENOSYS");
  if (hart_.clocks().time_was_read && hart_.clocks().frequency == 0) {
    lines.emplace_back(
        "the program read the clock, which counts a nanosecond for each instruction on every design; with an option "
        "such as --frequency 1GHz it follows the modelled cycles");
  }
  return lines;
}

// The argument at `index` is the time, and the next one is where to tell what was left of it.
std::int64_t Kernel::sleep(const Call& call, int index, bool is_absolute) {
  if (call[index] == 0) return -EFAULT;
  const Wait wait{.deadline = deadline_at(call, call[index], is_absolute ? 0 : hart_.clocks().nanoseconds()),
                  .time_left = timespec_at(call, is_absolute ? 0 : call[index + 1])};
  return threads_.block(call, wait, 0);
}

// No file becomes ready later, so a poll that finds none is a sleep. The C library's pause() is such a one.
std::int64_t Kernel::poll(const Call& call) {
  const std::uint64_t deadline = deadline_at(call, call[2], hart_.clocks().nanoseconds());
  if (call[1] > most_polled_files) return -EINVAL;
  std::vector<pollfd> files(call[1]);
  call.read(call[0], files.data(), files.size() * sizeof(pollfd));
  for (pollfd& file : files) file.revents = static_cast<short>(file.fd < 0 ? 0 : files_.poll(file.fd, file.events));
  call.write(call[0], files.data(), files.size() * sizeof(pollfd));
  const auto ready = std::ranges::count_if(files, [](const pollfd& file) { return file.revents != 0; });
  if (ready != 0) return ready;
  if (call[3] != 0) signals_.mask_while_waiting(call, call[3], call[4]);
  return threads_.block(call, {.deadline = deadline, .time_left = timespec_at(call, call[2])}, 0);
}

// As poll(), with a set of bits for each event. The last argument points to a mask's address and size.
std::int64_t Kernel::select(const Call& call) {
  constexpr std::array events{POLLIN, POLLOUT, POLLPRI};
  const std::uint64_t deadline = deadline_at(call, call[4], hart_.clocks().nanoseconds());
  if (call.as_int(0) < 0) return -EINVAL;
  const int count = std::min<int>(call.as_int(0), most_polled_files);
  int ready = 0;
  for (int set = 0; set < 3; ++set) {
    if (call[set + 1] == 0) continue;
    std::vector<std::uint8_t> bits((count + 7) / 8);
    call.read(call[set + 1], bits.data(), bits.size());
    for (int file = 0; file < count; ++file) {
      if ((bits[file / 8] >> file % 8 & 1) == 0) continue;
      const int found = files_.poll(file, events[set]);
      if (found == POLLNVAL) return -EBADF;
      if (found == 0) bits[file / 8] ^= static_cast<std::uint8_t>(1 << file % 8);
      ready += found != 0 ? 1 : 0;
    }
    call.write(call[set + 1], bits.data(), bits.size());
  }
  if (ready != 0) return ready;
  if (call[5] != 0 && call.word(call[5], 0) != 0) {
    signals_.mask_while_waiting(call, call.word(call[5], 0), call.word(call[5], 1));
  }
  return threads_.block(call, {.deadline = deadline, .time_left = timespec_at(call, call[4])}, 0);
}

// Every clock reads the time since the program started.
std::optional<std::int64_t> Kernel::perform_on_time(const Call& call) {
  Clocks& clocks = hart_.clocks();
  switch (call.number) {
    case sys::clock_gettime:
    case sys::clock_gettime64:
      if (call[1] == 0) return -EFAULT;
      timespec_at(call, call[1]).write(call, clocks.tell_nanoseconds());
      return 0;
    case sys::clock_getres:
    case sys::clock_getres_time64: timespec_at(call, call[1]).write(call, 1); return 0;
    case sys::gettimeofday: timeval_at(call, call[0]).write(call, clocks.tell_nanoseconds()); return 0;
    case sys::times: {
      const std::uint64_t ticks = clocks.tell_nanoseconds() / (nanoseconds_a_second / ticks_a_second);
      if (call[0] != 0) call.write_words(call[0], {ticks, 0, 0, 0});
      return ticks;
    }
    case sys::getrusage:
      call.write(call[1], std::array<std::uint64_t, 18>{}.data(), 18 * call.xlen / 8);
      timeval_at(call, call[1]).write(call, clocks.tell_nanoseconds());
      return 0;
    case sys::nanosleep: return sleep(call, 0, false);
    case sys::clock_nanosleep:
    case sys::clock_nanosleep_time64: return sleep(call, 2, (call[1] & TIMER_ABSTIME) != 0);
    case sys::ppoll:
    case sys::ppoll_time64: return poll(call);
    case sys::pselect6:
    case sys::pselect6_time64: return select(call);
    case sys::futex:
    case sys::futex_time64: return futexes_.perform(call);
    default: return std::nullopt;
  }
}

std::int64_t Kernel::exit(const Call& call) {
  if (call.number == sys::exit && threads_.all().size() > 1) {
    futexes_.release_all(call);
    threads_.exit();
  } else {
    ending_ = {Outcome::State::exited, call.as_int(0) & 0xff, {}};
  }
  return static_cast<std::int64_t>(call[0]);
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
    case sys::exit_group: return exit(call);
    case sys::clone:
    case sys::clone3: wanted_a_process_ = true; return -ENOSYS;  // Threads has answered those that ask for a thread
    case sys::riscv_hwprobe: return probe_hardware(call, core_.architecture);
    case sys::getrandom: return fill_randomly(call);
    case sys::uname: return describe_system(call);
    case sys::getpid: return process_id;
    case sys::getppid: return 1;
    case sys::getuid:
    case sys::geteuid:
    case sys::getgid:
    case sys::getegid: return user_id;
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
    case sys::rseq: return -ENOSYS;  // the C library tries it and does without, so it needs no warning
    default: return std::nullopt;
  }
}

}  // namespace fpusim::isa
