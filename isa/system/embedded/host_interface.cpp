#include "isa/system/embedded/host_interface.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "isa/system/call_numbers.hpp"
#include "isa/system/embedded/fesvr_calls.hpp"

namespace fpusim::isa {
namespace {

// A request is a device in bits 63:56, a command in bits 55:48, and a payload.
constexpr int payload_width = 48;
constexpr std::uint64_t system_command = 0x0000;
constexpr std::uint64_t console_read = 0x0100;
constexpr std::uint64_t console_write = 0x0101;

Outcome failure(std::string message) {
  return {Outcome::State::trapped, 0, std::move(message)};
}

Outcome exit_with(std::uint64_t code) {
  return {Outcome::State::exited, static_cast<int>(std::min<std::uint64_t>(code, INT32_MAX)), {}};
}

}  // namespace

HostInterface::HostInterface(Memory& memory, Kernel& kernel, const Symbols& symbols, std::vector<std::string> arguments)
    : memory_(memory), kernel_(kernel), arguments_(std::move(arguments)) {
  if (const std::optional<Symbol> fromhost = symbols.named("fromhost")) fromhost_ = fromhost->start;
  if (const std::optional<Symbol> tohost = symbols.named("tohost")) {
    tohost_ = tohost->start;
    memory_.watch(tohost_);
  }
}

Outcome HostInterface::before_batch() {
  if (memory_.watched_bytes == 0) return {};
  // RV32 stores the halves one by one, in either order. Some programs store only the lower, so the wait is one batch,
  // which the hart cuts short at a spin.
  if (memory_.watched_bytes != whole_word && !std::exchange(has_waited_, true)) return {};
  has_waited_ = false;
  std::uint64_t request = 0;
  const std::uint64_t taken = 0;
  memory_.read(tohost_, &request, sizeof request);
  memory_.write(tohost_, &taken, sizeof taken);
  Outcome outcome = request != 0 ? serve(request) : Outcome{};
  memory_.watched_bytes = 0;
  return outcome;
}

Outcome HostInterface::serve(std::uint64_t request) {
  const std::uint64_t command = request >> payload_width;
  const std::uint64_t payload = request ^ command << payload_width;
  switch (command) {
    case console_write: kernel_.files().print(static_cast<char>(payload)); return {};
    case console_read: return {};  // no key is ever pressed
    case system_command: return payload % 2 == 0 ? forward_call(payload) : exit_with(payload >> 1);
    default: return failure(fmt::format("the program wrote an unknown request to tohost: {:#018x}", request));
  }
}

// The call's number and arguments are 64-bit words in memory, and its result replaces the first.
Outcome HostInterface::forward_call(std::uint64_t address) {
  Call call{0, {}, memory_, 64};
  if (!memory_.read(address, &call.number, 8) || !memory_.read(address + 8, &call.arguments, sizeof call.arguments)) {
    return failure(
        fmt::format("the program wrote {:#x} to tohost, which is not the address of a system call", address));
  }
  // Linux would take the code 256 for success.
  if (call.number == sys::exit && call.as_int(0) > 0) return exit_with(call.as_int(0));
  const bool wants_arguments = call.number == fesvr::getmainvars;
  gave_arguments_ |= wants_arguments;
  const std::int64_t result =
      wants_arguments ? fesvr::give_arguments(call, arguments_) : kernel_.perform(fesvr::as_linux_call(call));
  const std::uint64_t done = 1;
  memory_.write(address, &result, sizeof result);
  if (fromhost_) memory_.write(*fromhost_, &done, sizeof done);
  return kernel_.ending();
}

}  // namespace fpusim::isa
