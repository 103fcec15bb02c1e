#include "isa/system/embedded/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>

#include "isa/csr.hpp"
#include "isa/hart/debugger.hpp"
#include "isa/row.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr std::size_t most_ram_ranges = 64;
constexpr std::uint64_t largest_implied_ram = std::uint64_t{1} << 30;
constexpr std::uint64_t start_up_code_size = 256;

bool sets_up_the_machine(const Image& image, AddressRange code) {
  for (const Segment& segment : image.segments) {
    if (code.start - segment.address >= segment.bytes.size()) continue;
    const std::string_view bytes =
        std::string_view(segment.bytes).substr(code.start - segment.address, code.end - code.start);
    std::uint32_t word = 0;
    for (std::size_t at = 0; at + sizeof word <= bytes.size(); at += length_of(word)) {
      std::memcpy(&word, &bytes[at], sizeof word);
      const Instruction instruction = decode(word, {.xlen = image.xlen});
      const int number = instruction.immediate;
      if (row_of(instruction.op).action == Action::csr && (number == csr::mstatus || number == csr::mtvec)) return true;
    }
  }
  return false;
}

// A number as C writes it, then perhaps K, M or G, with or without B or iB.
std::optional<std::uint64_t> parse_bytes(std::string_view written) {
  std::string text = lower_case(trim(written));
  std::erase(text, '_');
  const bool is_hex = text.starts_with("0x");
  std::uint64_t number = 0;
  const auto [end, error] =
      std::from_chars(text.data() + (is_hex ? 2 : 0), text.data() + text.size(), number, is_hex ? 16 : 10);
  if (error != std::errc{}) return std::nullopt;
  const std::string_view unit = trim(std::string_view(text).substr(end - text.data()));
  if (unit.empty()) return number;
  const std::size_t power = std::string_view("kmg").find(unit[0]);
  const std::string_view rest = unit.substr(1);
  if (power == std::string_view::npos || !(rest.empty() || rest == "b" || rest == "ib")) return std::nullopt;
  if (__builtin_mul_overflow(number, std::uint64_t{1} << 10 * (power + 1), &number)) return std::nullopt;
  return number;
}

}  // namespace

bool uses_semihosting(const Image& image) {
  const std::string_view call(reinterpret_cast<const char*>(semihosting_call.data()), sizeof semihosting_call);
  return std::ranges::any_of(image.segments, [&](const Segment& segment) {
    return (segment.permissions & executable) != 0 && segment.bytes.find(call) != std::string::npos;
  });
}

// No one of the three signs is enough: QEMU lets a Linux program use semihosting, ld -N loads no headers, and a program
// that touches mstatus by mistake should be told so.
bool is_bare_metal(const Image& image, const Symbols& symbols) {
  if (symbols.named("tohost")) return true;
  const bool is_semihosted = uses_semihosting(image);
  const bool loads_no_headers = image.headers_address == 0;
  if (is_semihosted == loads_no_headers) return is_semihosted;
  return sets_up_the_machine(image, {image.entry, image.entry + start_up_code_size}) ||
         sets_up_the_machine(image, image.text);
}

std::optional<Ram> ram_below_stack(const Image& image, const Symbols& symbols) {
  for (const char* name : {"__stack", "__stack_top", "_stack_top", "__StackTop", "_estack", "_sp"}) {
    const std::optional<Symbol> top = symbols.named(name);
    if (!top) continue;
    std::optional<std::uint64_t> start;
    for (const Segment& segment : image.segments) {
      if (segment.address < top->start) start = std::max(start.value_or(0), segment.address);
    }
    if (start && top->start - *start <= largest_implied_ram) return Ram{*start, top->start - *start};
  }
  return std::nullopt;
}

AddressRange free_part_of(AddressRange ram, const Image& image) {
  AddressRange free{ram.start, ram.end - page_size};
  for (const Segment& segment : image.segments) {
    for (const std::uint64_t start : {segment.address, segment.physical_address}) {
      if (start < free.end) free.start = std::clamp(page_ceiling(start + segment.size), free.start, free.end);
    }
  }
  return free;
}

void add_ram(std::string_view text, std::vector<Ram>& ranges) {
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("--memory '{}': {}", printable(text), why));
  };
  constexpr std::string_view usage = "expected BASE:SIZE, such as 0x20000000:256K";
  const std::vector<std::string_view> items = split(text, ",");
  if (items.empty()) refuse(usage);
  for (const std::string_view item : items) {
    const std::size_t colon = item.find(':');
    if (colon == std::string_view::npos) refuse(usage);
    const std::optional<std::uint64_t> base = parse_bytes(item.substr(0, colon));
    const std::optional<std::uint64_t> size = parse_bytes(item.substr(colon + 1));
    if (!base || !size) refuse(usage);
    const Ram ram{base.value_or(0), size.value_or(0)};
    if (ram.size == 0 || ram.size > Memory::limit) {
      refuse(fmt::format("the size must be from 1 byte to {} GiB", Memory::limit >> 30));
    }
    if (ram.base > page_floor(~std::uint64_t{0}) - ram.size) refuse("it reaches beyond the last address");
    if (ranges.size() == most_ram_ranges) refuse(fmt::format("there may be at most {} ranges", most_ram_ranges));
    ranges.push_back(ram);
  }
}

}  // namespace fpusim::isa
