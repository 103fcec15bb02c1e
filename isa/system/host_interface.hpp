// The words tohost and fromhost, through which a bare-metal program prints, makes system calls and exits, as on Spike.
#pragma once

#include <cstdint>
#include <optional>

#include "isa/hart/hart.hpp"
#include "isa/system/kernel.hpp"

namespace fpusim::isa {

class HostInterface final : public Environment {
 public:
  HostInterface(Memory& memory, Kernel& kernel, std::uint64_t tohost, std::optional<std::uint64_t> fromhost);

  bool is_kernel() const override { return false; }
  Outcome before_batch() override;

 private:
  Outcome serve(std::uint64_t request);
  Outcome forward_call(std::uint64_t address);

  Memory& memory_;
  Kernel& kernel_;
  std::uint64_t tohost_;
  std::optional<std::uint64_t> fromhost_;
  bool has_waited_ = false;
};

}  // namespace fpusim::isa
