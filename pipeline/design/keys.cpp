#include "pipeline/design/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "pipeline/design/cuts.hpp"
#include "pipeline/design/host_keys.hpp"
#include "pipeline/design/units.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::pipeline {
namespace {

constexpr Range cycles{1, max_latency};

void add_unit(std::vector<Key>& keys, Design& design, Unit unit) {
  const auto& [name, figures, operations, description] = row_of(unit);
  auto& [count, latency, interval] = design.*figures;
  const int fewest = stand_ins_for(unit).empty() ? 1 : 0;
  keys.push_back(
      {fmt::format("{}.count", name), &count, {fewest, max_unit_count}, std::string{description}, Scope::control});
  keys.push_back({fmt::format("{}.latency", name), &latency, cycles,
                  "Cycles from an issue to the earliest issue that uses its result", Scope::slices});
  keys.push_back({fmt::format("{}.interval", name), &interval, cycles,
                  "Cycles from one issue to the next on one unit: 1 is fully pipelined", Scope::control});
}

bool is_change(const std::string& item) {
  return item.starts_with('+') || item.starts_with('-');
}

std::string extension_named(const std::string& item) {
  std::string name = item.substr(is_change(item) ? 1 : 0);
  for (char& letter : name) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  std::vector<std::string> known{"f"};
  for (const Extension& extension : optional_extensions) known.emplace_back(extension.name);
  known.emplace_back("zfinx");
  for (const Extension& extension : optional_extensions) {
    if (!extension.beside_zfinx.empty()) known.emplace_back(extension.beside_zfinx);
  }
  if (std::ranges::count(known, name) == 0) {
    throw InputError(fmt::format("unknown extension '{}': there are {}{}", printable(item), fmt::join(known, ", "),
                                 did_you_mean(name, known)));
  }
  return name;
}

}  // namespace

std::vector<Key> keys_of(Design& design) {
  std::vector<Key> keys;
  const KeyAdder control{keys, Scope::control};
  const KeyAdder slices{keys, Scope::slices};
  for (const Unit unit : all_units) {
    if (unit != Unit::div) add_unit(keys, design, unit);
    if (unit != Unit::fma) continue;
    slices("fma.addend_delay", &design.addend_delay, {0, max_addend_delay},
           "Cycles after its issue that a multiply-add's addend may be forwarded from a unit");
    control("fma.addend_chain_only", &design.addend_chain_only, {},
            "Only the result of another multiply-add is forwarded to a late addend");
  }

  Divider& div = design.div;
  control("div.count", &div.count, {1, max_unit_count}, row_of(Unit::div).description);
  slices("div.bits_per_cycle", &div.bits_per_cycle, {1, max_bits_per_cycle},
         "Bits of a quotient or root found in a cycle");
  slices("div.latency", &div.latency, {0, max_divide_latency},
         "Latency of a divide or a square root; 0 is the least that div.bits_per_cycle allows");
  slices("div.sqrt_latency", &div.sqrt_latency, {0, max_divide_latency},
         "Latency of a square root; 0 is that of a divide");
  control("div.early_exit", &div.early_exit, {},
          "A zero, an infinity, a NaN or a negative radicand skips the recurrence");
  slices("div.early_exit_latency", &div.early_exit_latency, {divide_overhead, max_early_exit_latency},
         "Latency of a divide or a square root that exits early");
  slices("div.exact_exit", &div.exact_exit, {},
         "The recurrence stops at a zero remainder; each divider then takes a write port for itself");
  control("div.overlap", &div.overlap, {0, divide_overhead - 1}, "Cycles before a divide ends that the next may issue");

  FpuControl& fpu = design.fpu;
  isa::Architecture& architecture = design.architecture;
  control("fpu.bypass", &fpu.bypass, {},
          "A result is forwarded while it is written; otherwise it is read a cycle later");
  control("fpu.issue_ports", &fpu.issue_ports, {0, max_issue_ports},
          "Operations that a bare cluster takes in a cycle; 0 is host.issue_width, but at most 2");
  control("fpu.write_ports", &fpu.write_ports, {1, max_write_ports}, "Results that can be written in one cycle");
  control("fpu.subnormal_penalty", &fpu.subnormal_penalty, {0, max_subnormal_penalty},
          "Cycles that arithmetic or a conversion on a subnormal operand is held at issue");
  slices("fpu.flush_subnormals", &architecture.flush_subnormals, {},
         "Subnormal operands and results become zeros, which changes what programs compute");
  slices("fpu.extensions", &architecture, {},
         "f with any of d, q, zfh, zfhmin, zfa, zfbfmin, or zfinx with zdinx, zhinx, zhinxmin; +q adds, -zfa removes");

  add_host_keys(keys, design);
  return keys;
}

Words choice(std::uint8_t* value, std::span<const std::string_view> names) {
  const auto set = [value, names](std::string_view text) {
    // "out-of-order" and "bimode" are understood.
    const auto letters = [](std::string_view word) {
      std::string plain;
      for (const unsigned char letter : word) {
        if (letter != '_' && letter != '-') plain += static_cast<char>(std::tolower(letter));
      }
      return plain;
    };
    const auto named = std::ranges::find(names, letters(text), letters);
    if (named != names.end()) *value = static_cast<std::uint8_t>(named - names.begin());
    return named != names.end();
  };
  return {[value, names] { return std::string{names[*value]}; }, set,
          fmt::format("{} or {}", fmt::join(names.first(names.size() - 1), ", "), names.back())};
}

std::string Range::text() const {
  if (lowest + step == highest) return fmt::format("{} or {}", lowest, highest);
  return fmt::format("from {} to {}", lowest, highest);
}

std::vector<std::string> extensions_of(const isa::Architecture& architecture) {
  std::vector<std::string> names{architecture.zfinx ? "zfinx" : "f"};
  for (const auto& [name, present, beside_zfinx] : optional_extensions) {
    const bool implied = name == "zfhmin" && architecture.zfh;
    if (architecture.*present && !implied) names.emplace_back(architecture.zfinx ? beside_zfinx : name);
  }
  return names;
}

void set_extensions(isa::Architecture& architecture, const std::vector<std::string>& items) {
  const auto changes = std::ranges::count_if(items, is_change);
  if (changes != 0 && changes != std::ssize(items)) {
    throw InputError("fpu.extensions is either a whole list, or changes that each start with + or -");
  }
  std::vector<std::string> names = changes != 0 ? extensions_of(architecture) : std::vector<std::string>{};
  for (const std::string& item : items) {
    const std::string name = extension_named(item);
    std::erase(names, name);
    if (!item.starts_with('-')) names.push_back(name);
  }

  const auto has = [&](std::string_view name) { return std::ranges::count(names, name) != 0; };
  const auto is_inx = [](const std::string& name) { return name.find("inx") != std::string::npos; };
  const auto inx = std::ranges::find_if(names, is_inx);
  const auto other = std::ranges::find_if_not(names, is_inx);
  if (inx != names.end() && other != names.end()) {
    throw InputError(
        fmt::format("{} keeps FP values in the integer registers, and {} in FP registers: give a whole list, "
                    "such as zfinx,zdinx or f,d",
                    *inx, *other));
  }
  if (inx != names.end() && !has("zfinx")) throw InputError(fmt::format("the extension {} needs zfinx", *inx));
  if (!has("f") && !has("zfinx")) throw InputError("fpu.extensions must include f; to add to the list, write +q for q");
  if (has("q") && !has("d")) throw InputError("the extension q needs d");
  if (has("zfh") && std::ranges::count(items, "-zfhmin") != 0) throw InputError("zfhmin is part of zfh: remove that");
  if (has("zhinx") && std::ranges::count(items, "-zhinxmin") != 0)
    throw InputError("zhinxmin is part of zhinx: remove that");
  architecture.zfinx = has("zfinx");
  for (const auto& [name, present, beside_zfinx] : optional_extensions)
    architecture.*present = has(name) || has(beside_zfinx);
  architecture.zfhmin |= architecture.zfh;
}

}  // namespace fpusim::pipeline
