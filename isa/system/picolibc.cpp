#include "isa/system/picolibc.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr const char* specs = "--specs=picolibc.specs";

bool names_specs(const std::string& flag) {
  return (flag.starts_with("--specs=") || flag.starts_with("-specs=")) && flag.find("picolibc") != std::string::npos;
}

// A rule for make that names picolibc.h, if it is there.
ProcessResult look_for_header(const std::string& gcc) {
  return run_process({gcc, specs, "-M", "-include", "picolibc.h", "-x", "c", "/dev/null"});
}

}  // namespace

bool is_picolibc_flag(const std::string& flag) {
  return names_specs(flag) || flag.starts_with("--oslib=") || flag.starts_with("--crt0=");
}

bool has_picolibc(const std::string& gcc) {
  return look_for_header(gcc).succeeded();
}

std::string picolibc_headers(const std::string& gcc) {
  const ProcessResult result = look_for_header(gcc);
  for (const std::string_view word : split(result.output, " \n")) {
    if (word.ends_with("/picolibc.h")) return std::filesystem::path(word).parent_path();
  }
  throw InputError(gcc + " does not say where picolibc's headers are");
}

std::vector<std::string> picolibc_specs(const std::vector<std::string>& users_flags) {
  if (std::ranges::any_of(users_flags, names_specs)) return {};
  return {specs};
}

std::vector<std::string> picolibc_link_flags(const std::vector<std::string>& users_flags) {
  const auto has = [&](std::string_view start) {
    return std::ranges::any_of(users_flags, [&](const std::string& flag) { return flag.starts_with(start); });
  };
  std::vector<std::string> flags = picolibc_specs(users_flags);
  // This start-up code passes arguments and reports traps, but only through semihosting.
  if (!has("--crt0=") && (!has("--oslib=") || has("--oslib=semihost"))) flags.emplace_back("--crt0=semihost");
  if (!has("--oslib=")) flags.emplace_back("--oslib=semihost");
  // picolibc's layout has 32 KiB of RAM. This one lies in the usual bare-metal memory: 256 MiB of code, then 1.5 GiB
  // of data, with a stack of 64 MiB.
  if (!has("-T") && !has("-Wl,-T")) {
    flags.emplace_back(
        "-Wl,--defsym=__flash=0x80000000,--defsym=__flash_size=0x10000000,"
        "--defsym=__ram=0x90000000,--defsym=__ram_size=0x60000000,--defsym=__stack_size=0x4000000");
  }
  return flags;
}

// The semihosting handles 0, 1 and 2 are open from the start. The streams are weak, as a program may have its own.
std::string_view picolibc_streams() {
  return R"(
#include <semihost.h>
#include <stdio.h>
#ifdef FDEV_SETUP_STREAM
static int get_input(FILE* file) {
  unsigned char byte;
  return sys_semihost_read(0, &byte, 1) == 0 ? byte : _FDEV_EOF;
}
static int put_error(char byte, FILE* file) {
  return sys_semihost_write(2, &byte, 1) == 0 ? (unsigned char)byte : _FDEV_ERR;
}
static FILE input = FDEV_SETUP_STREAM(NULL, get_input, NULL, _FDEV_SETUP_READ);
static FILE output = FDEV_SETUP_STREAM(sys_semihost_putc, NULL, NULL, _FDEV_SETUP_WRITE);
static FILE error = FDEV_SETUP_STREAM(put_error, NULL, NULL, _FDEV_SETUP_WRITE);
__attribute__((weak)) FILE* const stdin = &input;
__attribute__((weak)) FILE* const stdout = &output;
__attribute__((weak)) FILE* const stderr = &error;
#endif
)";
}

}  // namespace fpusim::isa
