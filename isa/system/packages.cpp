#include "isa/system/packages.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <mutex>
#include <string_view>

#include "support/error.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

// Empty if it is none of Debian's. riscv64-linux-gnu-g++-12 is in g++-12-riscv64-linux-gnu, and clang++-19 in clang-19.
std::string package_of(std::string_view program) {
  const auto take = [&](std::string_view start) {
    const bool is_there = program.starts_with(start);
    if (is_there) program.remove_prefix(start.size());
    return is_there;
  };
  if (take("clang++") || take("clang")) return fmt::format("clang{}", program);
  if (take("riscv64-unknown-elf-")) return "gcc-riscv64-unknown-elf";
  if (!take("riscv64-linux-gnu-")) return "";
  return fmt::format("{}-riscv64-linux-gnu", program == "as" || program == "ld" ? "binutils" : program);
}

}  // namespace

void require_package(const std::string& package, const std::string& what, const std::function<bool()>& is_present) {
  if (is_present()) return;
  const char* const installer = std::getenv("FPUSIM_INSTALLER");
  if (installer != nullptr && *installer != '\0' && !package.empty()) {
    static std::mutex one_at_a_time;  // a sweep builds on several threads
    const std::lock_guard lock(one_at_a_time);
    if (!is_present()) run_process({installer, package}, {.capture = Capture::nothing});
    if (is_present()) return;
  }
  throw InputError(fmt::format("cannot find {}; install it{}", what,
                               package.empty() ? "" : fmt::format(" (Debian package {})", printable(package))));
}

std::filesystem::path require_program(const std::string& program) {
  require_package(package_of(program), fmt::format("the program '{}'", printable(program, 400)),
                  [&] { return !find_program(program).empty(); });
  return find_program(program);
}

}  // namespace fpusim::isa
