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

// For a list that runs as written: an instruction that would leave it makes its record, and does no more.
Record* pass_over(Core& core, const Step* step, Record* record);
// The branch that ends a list which is a loop. It is taken in every pass but the last, whatever its operands.
Record* close_loop(Core& core, const Step* step, Record* record);

// Any load or store, FP too, whatever the page caches hold. An FP one's operands are in the record already.
Record* access_slowly(Core& core, const Step* step, Record* record);

}  // namespace fpusim::isa
