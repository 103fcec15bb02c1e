// The words tohost and fromhost, through which a bare-metal program prints, makes system calls and exits, as on Spike.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "isa/hart/hart.hpp"
#include "isa/system/kernel.hpp"

namespace fpusim::isa {

class HostInterface final : public Environment {
 public:
  // With no symbol tohost it is never asked anything. `arguments` starts with the program's name.
  HostInterface(Memory& memory, Kernel& kernel, const Symbols& symbols, std::vector<std::string> arguments);

  bool is_kernel() const override { return false; }
  Outcome before_batch() override;

  bool gave_arguments() const { return gave_arguments_; }

 private:
  Outcome serve(std::uint64_t request);
  Outcome forward_call(std::uint64_t address);

  Memory& memory_;
  Kernel& kernel_;
  std::vector<std::string> arguments_;
  std::uint64_t tohost_ = 0;
  std::optional<std::uint64_t> fromhost_;
  bool has_waited_ = false;
  bool gave_arguments_ = false;
};

}  // namespace fpusim::isa
