// The ISA that a program was built for, and how an architecture meets it.
//
// Most missing extensions need no notice, since their instructions trap. But some give another meaning to encodings of
// F, D or C, and would be taken for those.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isa/architecture.hpp"

namespace fpusim::isa {

// The extensions that some ISA strings name between them, in lower case and without versions.
class Extensions {
 public:
  static constexpr std::size_t most = 1000;  // further names are dropped

  Extensions() = default;
  explicit Extensions(std::string_view isa) { add(isa); }

  // As in -march, an ELF's attributes or a mapping symbol: "rv32i2p1_m2p0_zfinx1p0", "rv64gc_zba".
  void add(std::string_view isa);

  bool empty() const { return names_.empty(); }
  bool has(std::string_view name) const;
  bool has_zcmp() const { return has("zcmp") || has("zce"); }
  bool has_zcd() const { return has("zcd") || (has("c") && has("d")); }

  // Why code for these would be misread by the architecture, whatever its `zcmp`, and what helps. Empty if it would
  // not.
  std::string conflict_with(const Architecture& architecture) const;

 private:
  std::vector<std::string> names_;
};

// The extension of that kind that an instruction belongs to, as an assembler or a disassembler writes it:
// "cm.push {ra}, -16" gives "Zcmp", and "fadd.s a0, a1, a2" gives "Zfinx".
std::optional<std::string_view> reuse_in_assembly(std::string_view instruction);

// The one of Zfinx's family that has an FP instruction with this mnemonic.
std::string_view in_integer_registers(std::string_view mnemonic);

// For an extension of that kind, or F: "Zcmt, which reuses encodings of c.fsdsp, is not supported", or else the
// settings that add it.
std::string refusal_of(std::string_view extension);

}  // namespace fpusim::isa
