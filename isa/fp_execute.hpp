// What one FPU instruction must produce, by the golden library. For fflags, frm and fcsr, see access_fcsr in csr.hpp.
//
//   const FpResult result = execute_fp(decode(word, architecture), {rs1, rs2, rs3}, fcsr >> frm_shift, architecture);
#pragma once

#include <array>
#include <cstdint>

#include "isa/boxing.hpp"
#include "isa/instruction.hpp"
#include "isa/record.hpp"

namespace fpusim::isa {

struct FpResult {
  Value value = 0;  // as Record::result
  std::uint8_t flags = 0;
  bool illegal = false;  // the kind is fp_illegal, or the rounding is dynamic and frm is reserved

  bool operator==(const FpResult&) const = default;
};

// The operands are whole registers, as in a Record. Any kind that goes to the FPU will do, but fp_csr.
// A store gives the bytes that it writes. A load boxes operands[1], which stands for the bytes in memory.
FpResult execute_fp(const Instruction& instruction, const std::array<Value, 3>& operands, unsigned frm,
                    const Architecture& architecture);

// Turns a record into the record of an instruction that trapped. Its word and pc stay; `by_fpu` says that the FPU
// refused it.
inline void mark_trapped(Record& record, TrapCause cause, std::uint64_t mtval, bool by_fpu) {
  const Instruction& was = record.instruction;
  const Instruction bare{
      .word = was.word, .op = was.op, .kind = by_fpu ? Kind::fp_illegal : Kind::system, .format = was.format};
  record = {.instruction = bare,
            .pc = record.pc,
            .redirects = true,
            .trapped = true,
            .privilege = record.privilege,
            .cause = cause,
            .side_value = mtval};
}

}  // namespace fpusim::isa
