// The operations of Arm's semihosting 2.0, which RISC-V's adopts, with both its extensions. Each is made of Linux's
// system calls, so a program's files and clocks follow the same rules whichever way it asks.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "isa/hart/debugger.hpp"
#include "isa/system/kernel.hpp"

namespace fpusim::isa {

class Semihosting final : public Debugger {
 public:
  // `arguments` starts with the program's name.
  Semihosting(Core& core, Kernel& kernel, std::vector<std::string> arguments, const ProgramOptions& options);

  // What the program is told that it may use.
  AddressRange heap;
  AddressRange stack;

  Outcome serve() override;

  bool gave_arguments() const { return gave_arguments_; }
  std::vector<std::string> warnings() const { return {warnings_.begin(), warnings_.end()}; }

 private:
  // These throw CallError.
  std::uint64_t field(int index) const { return request().word(parameter_, index); }
  std::int64_t ask(Memory& memory, std::uint64_t number, const std::array<std::uint64_t, 6>& arguments);
  std::int64_t ask(std::uint64_t number, const std::array<std::uint64_t, 6>& arguments) {
    return ask(core_.memory, number, arguments);
  }
  std::int64_t perform(std::uint32_t operation);
  std::optional<std::int64_t> perform_on_features(std::uint32_t operation);
  std::int64_t open();
  std::int64_t transfer(std::uint64_t number);
  bool is_console(std::uint64_t handle);
  std::int64_t length_of_file();
  std::int64_t read_console();
  std::uint64_t microseconds();
  std::int64_t give_text(const std::string& text, std::uint64_t address, std::uint64_t room) const;
  bool names_itself() const;
  std::int64_t give_command_line();
  std::int64_t finish(std::uint64_t reason, std::uint64_t code);

  Call request() const { return {0, {parameter_}, core_.memory, core_.architecture.xlen}; }
  void warn(std::string warning);

  Core& core_;
  Kernel& kernel_;
  Memory scratch_;  // for results that a system call writes to memory, and an operation returns
  std::vector<std::string> arguments_;
  std::filesystem::path temporary_folder_;
  std::uint64_t parameter_ = 0;
  int error_ = 0;
  std::map<std::uint64_t, std::uint64_t> feature_files_;  // from a handle to its position
  std::uint64_t reads_past_end_ = 0;
  bool gave_arguments_ = false;
  std::set<std::string> warnings_;
  Outcome ending_;
};

}  // namespace fpusim::isa
