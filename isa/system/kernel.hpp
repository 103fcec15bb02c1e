// As much of Linux as one process needs. Its clock, its random numbers and the turns of its threads are deterministic.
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
#include "isa/system/embedded/newlib_calls.hpp"
#include "isa/system/files.hpp"
#include "isa/system/linux/address_space.hpp"
#include "isa/system/linux/futexes.hpp"
#include "isa/system/linux/signals.hpp"
#include "isa/system/linux/threads.hpp"
#include "support/random.hpp"

namespace fpusim::isa {

class Kernel final : public Environment {
 public:
  Kernel(Hart& hart, const ProgramOptions& options);

  // Gives a loaded program its dynamic linker, its heap and its stack, as exec does. The table of symbols, which must
  // outlive the run, gains those of the libraries.
  void start_process(const std::filesystem::path& path, const Image& image, const std::vector<std::string>& arguments,
                     const ProgramOptions& options, Symbols& symbols);

  bool is_kernel() const override { return true; }
  Outcome system_call() override;
  bool catches(const Trap& trap) override { return signals_.catches(trap); }
  Outcome interrupt() override;
  int running_thread() const { return threads_.current_id(); }

  // For a call that comes by another way than ecall, and so is over at once: a sleep just moves the clock.
  // Returns the result, or a negated error number. See ending() afterwards.
  std::int64_t perform(const Call& call);
  const Outcome& ending() const { return ending_; }

  Files& files() { return files_; }
  std::vector<std::string> warnings() const;

 private:
  std::int64_t dispatch(const Call& call);
  std::optional<std::int64_t> perform_on_time(const Call& call);
  std::optional<std::int64_t> perform_on_process(const Call& call);
  std::int64_t sleep(const Call& call, int index, bool is_absolute);
  std::int64_t poll(const Call& call);
  std::int64_t select(const Call& call);
  std::int64_t exit(const Call& call);
  std::int64_t fill_randomly(const Call& call);
  void idle_until(std::uint64_t time);
  bool choose_thread();

  Hart& hart_;
  Core& core_;
  Files files_;
  Random random_;
  NewlibCalls newlib_;
  std::set<std::uint64_t> unknown_calls_;
  bool wanted_a_process_ = false;
  Outcome ending_;
  AddressSpace address_space_{core_.memory, core_.architecture.xlen, files_};
  Threads threads_{hart_};
  Futexes futexes_{threads_, hart_.clocks()};
  Signals signals_{hart_, threads_, ending_};
};

}  // namespace fpusim::isa
