#include "isa/missing.hpp"

#include <fmt/format.h>

#include <cctype>
#include <vector>

#include "isa/isa_string.hpp"
#include "isa/row.hpp"
#include "isa/zcmp.hpp"
#include "isa/zfinx.hpp"

namespace fpusim::isa {
namespace {

struct OptionalExtension {
  Needs bits;
  std::string_view name;
  std::string_view beside_zfinx;  // empty if it has no such form
};

constexpr OptionalExtension optional_parts[] = {
    {needs::d, "D", "Zdinx"},     {needs::q, "Q", ""},
    {needs::zfh, "Zfh", "Zhinx"}, {needs::zfhmin | needs::half_moves, "Zfhmin", "Zhinxmin"},
    {needs::zfa, "Zfa", ""},      {needs::zfbfmin, "Zfbfmin", ""}};

std::string lacking(Needs missing, bool zfinx) {
  constexpr std::string_view needs_registers =
      "FP registers, which a Zfinx design lacks; --set fpu.extensions=f,d has them";
  if ((missing & needs::fp_registers) != 0) return std::string(needs_registers);
  std::vector<std::string_view> names;
  std::string setting;
  for (const auto& [bits, name, beside_zfinx] : optional_parts) {
    if ((missing & bits) == 0) continue;
    if (zfinx && beside_zfinx.empty()) return fmt::format("{}, and so {}", name, needs_registers);
    names.push_back(zfinx ? beside_zfinx : name);
    setting += setting.empty() ? "+" : ",+";
    for (const unsigned char letter : names.back()) setting += static_cast<char>(std::tolower(letter));
  }
  return fmt::format("{}, which this design lacks; --set fpu.extensions={} adds {}", fmt::join(names, " and "), setting,
                     names.size() == 1 ? "it" : "them");
}

struct Foreign {
  std::uint32_t mask;
  std::uint32_t match;
  std::string_view extension;
};

constexpr std::string_view vectors = "V, the vector extension";
constexpr std::string_view scalar_crypto = "Zkn or Zks, the scalar cryptography extensions";
constexpr std::string_view supervisor_mode = "supervisor mode";
constexpr std::string_view hypervisor = "H, the hypervisor extension";
constexpr std::string_view vendor_extension = "a vendor's own extension";

// The first that matches counts.
constexpr Foreign foreign_words[] = {
    {0x0000007f, 0x00000057, vectors},          {0x0000007f, 0x00000077, vectors},  // its cryptography
    {0x0000705f, 0x00000007, vectors},  // loads and stores, by the width of an element
    {0x0000705f, 0x00005007, vectors},          {0x0000605f, 0x00006007, vectors},
    {0xf800007f, 0x2800002f, "Zacas"},          {0xf000007f, 0x3000002f, "Zalasr"},
    {0xf800007f, 0x4800002f, "Zicfiss"},        {0x0000607f, 0x0000002f, "Zabha"},
    {0xfe007077, 0x08004033, "Zbkb"},  // pack and packw
    {0xfe00707f, 0x08007033, "Zbkb"},  // packh
    {0xfff0707f, 0x68705013, "Zbkb"},  // brev8
    {0xfff0307f, 0x08f01013, "Zbkb"},  // zip and unzip
    {0xfe00707f, 0x28002033, "Zbkx"},           {0xfe00707f, 0x28004033, "Zbkx"},
    {0xdf00707f, 0x10001013, scalar_crypto},  // hashes, and AES with one operand
    {0xff00707f, 0x31001013, scalar_crypto},    {0x2000707f, 0x20000033, scalar_crypto},  // AES and SM4 with two
    {0xf000707f, 0x50000033, scalar_crypto},                                              // RV32's SHA-512
    {0xffffffff, 0x10200073, supervisor_mode},  {0xfe007fff, 0x12000073, supervisor_mode},
    {0xbe007fff, 0x22000073, hypervisor},       {0xf000707f, 0x60004073, hypervisor},
    {0x0000005f, 0x0000000b, vendor_extension},  // the four custom opcodes
    {0x0000005f, 0x0000005b, vendor_extension}, {0xfffffc03, 0x0000a002, "Zcmt"},
};

// By the number of a CSR.
constexpr Foreign foreign_registers[] = {
    {0xffe, 0x008, vectors},         {0xfff, 0x00a, vectors},   {0xfff, 0x00f, vectors},
    {0xffe, 0xc20, vectors},         {0xfff, 0xc22, vectors},   {0xfff, 0x011, "Zicfiss"},
    {0xfff, 0x015, "Zkr"},           {0xfff, 0x017, "Zcmt"},    {0x300, 0x100, supervisor_mode},
    {0xffe, 0x302, supervisor_mode}, {0x300, 0x200, hypervisor}};

std::string_view extension_of(std::span<const Foreign> known, std::uint32_t bits) {
  for (const auto& [mask, match, extension] : known) {
    if ((bits & mask) == match) return extension;
  }
  return {};
}

}  // namespace

std::string why_design_lacks(std::uint32_t word, std::uint64_t pc, const Architecture& architecture) {
  if (decode(word, architecture).op != Op{}) return {};
  Architecture widest{.xlen = architecture.xlen, .q = true, .zcmp = architecture.zcmp};
  const auto text = [&](const Architecture& in) { return disassemble(decode(word, in), pc); };
  if (const Instruction meant = decode(word, widest); meant.op != Op{}) {
    const Needs missing = row_of(meant.op).needs & ~needs::met_by(architecture);
    if (missing == 0) return fmt::format("'{}' has an odd register for a pair", text({.zfinx = true}));
    widest.zfinx = architecture.zfinx && (missing & needs::fp_registers) == 0;
    if (widest.zfinx) widest.xlen = 64;
    std::string reason = fmt::format("'{}' needs {}", text(widest), lacking(missing, architecture.zfinx));
    const Architecture with_zcmp{.xlen = architecture.xlen, .zcmp = true};
    if (is_in_place_of_fsdsp(word) && decode(word, with_zcmp).op != Op{}) {
      reason += fmt::format("; if it is Zcmp's '{}', give --set host.zcmp=true", text(with_zcmp));
    }
    return reason;
  }
  if (architecture.zcmp && is_displaced_by_zcmp(word) && !is_in_place_of_fsdsp(word)) {
    return fmt::format("the compressed '{}' needs Zcd, which Zcmp rules out", text({}));
  }
  if (architecture.xlen == 32 && length_of(word) == 4 && decode(word, {.q = true}).op != Op{}) {
    return fmt::format("'{}' needs RV64; --set host.xlen=64 builds a source for that", text({.q = true}));
  }
  return {};
}

std::string why_fpusim_lacks(std::uint32_t word, const Architecture& architecture) {
  const Instruction instruction = decode(word, architecture);
  std::string_view extension;
  if (instruction.op == Op{}) extension = extension_of(foreign_words, instruction.word);
  const bool is_csr = row_of(instruction.op).action == Action::csr;
  if (is_csr) extension = extension_of(foreign_registers, instruction.immediate);
  if (extension.empty()) return {};
  return fmt::format("{} belongs to {}, which fpusim does not have: no setting adds it",
                     is_csr ? fmt::format("the CSR in '{}'", disassemble(instruction, 0)) : "it", extension);
}

}  // namespace fpusim::isa
