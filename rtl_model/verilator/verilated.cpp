#include "rtl_model/verilator/verilated.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>

#include "rtl_model/verilator/build.hpp"
#include "support/error.hpp"

namespace fpusim::rtl {
namespace {

// The library stays loaded: its run time has thread-local objects to destroy at exit.
void* symbol_of(const std::filesystem::path& library, const char* name) {
  void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* symbol = handle == nullptr ? nullptr : dlsym(handle, name);
  if (symbol == nullptr) throw InputError(fmt::format("{}; delete that file to have it built again", dlerror()));
  return symbol;
}

std::unique_ptr<ModelInterface> load(const std::filesystem::path& library, std::uint64_t seed) {
  const auto create = reinterpret_cast<decltype(&fpusim_create_model)>(symbol_of(library, "fpusim_create_model"));
  return std::unique_ptr<ModelInterface>{create(seed)};
}

// Older versions mark a name that is a C++ keyword, and newer ones write an unusual name as an escaped identifier.
std::string_view plain_name(std::string_view name) {
  constexpr std::string_view before_keyword = "__SYM__";
  if (name.starts_with(before_keyword)) return name.substr(before_keyword.size());
  return name.starts_with('\\') && name.ends_with(' ') ? name.substr(1, name.size() - 2) : name;
}

// Calls visit(byte, its first bit, bits done, mask of its bits) for each byte that a range of bits touches.
void for_each_byte(void* data, int low, int width, const auto& visit) {
  for (int done = 0; done < width;) {
    const int first = (low + done) % 8;
    const int count = std::min(8 - first, width - done);
    visit(static_cast<std::uint8_t*>(data)[(low + done) / 8], first, done, (1U << count) - 1);
    done += count;
  }
}

}  // namespace

isa::Value Signal::get(int low, int width) const {
  isa::Value value = 0;
  for_each_byte(data_, low, width, [&](std::uint8_t byte, int first, int done, unsigned mask) {
    value |= isa::Value{byte >> first & mask} << done;
  });
  return value;
}

void Signal::set(int low, int width, isa::Value value) const {
  for_each_byte(data_, low, width, [&](std::uint8_t& byte, int first, int done, unsigned mask) {
    byte =
        static_cast<std::uint8_t>((byte & ~(mask << first)) | (static_cast<unsigned>(value >> done) & mask) << first);
  });
}

std::string build_warnings(const std::filesystem::path& library) {
  return static_cast<const char*>(symbol_of(library, "fpusim_build_warnings"));
}

Verilated::Verilated(const VerilatorJob& job, std::uint64_t seed) : Verilated(build_library(job), seed) {}

Verilated::Verilated(const std::filesystem::path& library, std::uint64_t seed) : Verilated(load(library, seed)) {}

Verilated::Verilated(std::unique_ptr<ModelInterface> model) : model_(std::move(model)) {
  const auto add = [](void* context, const char* scope, const char* name, void* data, int width) {
    auto& self = *static_cast<Verilated*>(context);
    if (std::string_view{scope} == "TOP.TOP") {
      self.pins_.emplace(plain_name(name), Signal{data, width});
    } else {
      self.signals_.emplace(fmt::format("{}.{}", scope, name), Signal{data, width});
    }
  };
  model_->list_signals(add, this);
}

Signal Verilated::pin(const std::string& name) const {
  const auto found = pins_.find(name);
  if (found == pins_.end()) throw InputError(fmt::format("the RTL's top module has no port {}", name));
  return found->second;
}

void Verilated::stop(std::string message) {
  while (message.ends_with('\n')) message.pop_back();
  throw RtlStopped(message);
}

}  // namespace fpusim::rtl
