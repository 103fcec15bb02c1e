// What libFuzzer calls. One program holds all the fuzzers, and --fuzzer=NAME chooses one.
#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <span>
#include <stdexcept>

#include "fuzz/fuzzers.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::fuzz {
namespace {

struct Fuzzer {
  std::string_view name;
  void (*run)(std::string_view);
};

constexpr Fuzzer fuzzers[] = {{"config", configuration},  {"sweep", sweep_file},    {"dut", dut_file},
                              {"results", saved_results}, {"vectors", vector_file}, {"calc", calculation},
                              {"log", commit_log},        {"elf", elf_file},        {"hart", hart},
                              {"calls", system_calls},    {"host", host_calls},     {"pasted", pasted_assembly},
                              {"translator", translator}};

const Fuzzer* chosen = nullptr;
std::uint64_t accepted = 0;

void print_accepted() {
  fmt::print(stderr, "stat::accepted_inputs: {}\n", accepted);
}

}  // namespace

std::filesystem::path file_with(std::string_view bytes, const std::filesystem::path& name) {
  static const TemporaryFolder folder;
  std::filesystem::path path = folder.path() / name;
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

std::string_view take_line(std::string_view& bytes) {
  const std::string_view line = bytes.substr(0, bytes.find('\n'));
  bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
  return line;
}

void require(bool holds, std::string_view property) {
  if (!holds) throw std::logic_error(fmt::format("it is not true that {}", property));
}

extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  for (const std::string_view argument : std::span(*arguments, *count)) {
    for (const Fuzzer& fuzzer : fuzzers) {
      if (argument == fmt::format("--fuzzer={}", fuzzer.name)) chosen = &fuzzer;
    }
  }
  if (chosen == nullptr) {
    for (const Fuzzer& fuzzer : fuzzers) fmt::print("{}\n", fuzzer.name);
    std::exit(EXIT_FAILURE);
  }
  return std::atexit(print_accepted);
}

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) try {
  chosen->run({bytes, size});
  keep_to_mutate({bytes, size}, ++accepted);
  return 0;
} catch (const InputError& refusal) {
  require(*refusal.what() != '\0', "a refusal gives its cause");
  return 0;
}

}  // namespace fpusim::fuzz
