// Chooses the code that executes a predecoded instruction.
#pragma once

#include "isa/hart/core.hpp"

namespace fpusim::isa {

Handler handler_for(const Instruction& instruction, const Architecture& architecture);
Handler fp_handler_for(const Instruction& instruction, const Architecture& architecture);

// Returns without executing: the instruction needs more than a Core holds, and is the Hart's.
Record* leave_to_hart(Core& core, const Step* step, Record* record);

// These two are no instructions, and make no record. Each goes to the step's pc plus its immediate.
Record* continue_in_next_block(Core& core, const Step* step, Record* record);
Record* repeat_list(Core& core, const Step* step, Record* record);

// Any load or store, FP too, whatever the page caches hold. An FP one's operands are in the record already.
Record* access_slowly(Core& core, const Step* step, Record* record);

}  // namespace fpusim::isa
