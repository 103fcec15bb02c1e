// As much of Linux as a static program with one thread needs. Its clock and its random numbers are deterministic.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "isa/hart/hart.hpp"
#include "isa/program.hpp"
#include "isa/system/call.hpp"
#include "isa/system/elf.hpp"
#include "isa/system/files.hpp"
#include "support/random.hpp"

namespace fpusim::isa {

class Kernel final : public Environment {
 public:
  Kernel(Hart& hart, const ProgramOptions& options);

  // Gives a loaded program its heap, and its stack with the arguments, as exec does.
  void start_process(const Image& image, const std::vector<std::string>& arguments);

  bool is_kernel() const override { return true; }
  Outcome system_call() override;

  // Returns the result, or a negated error number. See ending() afterwards.
  std::int64_t perform(const Call& call);
  const Outcome& ending() const { return ending_; }

  Files& files() { return files_; }
  std::vector<std::string> warnings() const;

 private:
  static constexpr std::uint64_t stack_size = 64 << 20;

  std::optional<std::int64_t> perform_on_memory(const Call& call);
  std::optional<std::int64_t> perform_on_time(const Call& call);
  std::optional<std::int64_t> perform_on_process(const Call& call);
  std::uint64_t move_break(std::uint64_t wanted);
  std::int64_t map(const Call& call);
  std::int64_t raise_signal(int signal);
  std::int64_t fill_randomly(const Call& call);
  std::uint64_t stack_top() const;

  Hart& hart_;
  Core& core_;
  Files files_;
  Random random_;
  std::uint64_t first_break_ = 0;
  std::uint64_t break_ = 0;
  std::set<std::uint64_t> unknown_calls_;
  Outcome ending_;
};

}  // namespace fpusim::isa
