// A repair of the C++ that Verilator 5.006 to 5.012 write.
//
// Logic that reads a looped signal, such as a vector whose bits feed each other, runs when that signal differs from a
// saved copy. These versions leave some of that logic out of the pass that follows a change of input, yet let that
// pass update the copy, so the logic never runs and the model is wrong. From 5.014 each pass has copies of its own.
#pragma once

#include <filesystem>
#include <string_view>

namespace fpusim::rtl {

constexpr bool shares_input_triggers(int verilator_version) {
  return verilator_version < 5014;
}

// Stands for the repair in a cache's key, and changes when the repair does.
constexpr std::string_view input_trigger_repair = "own input triggers, 2";

// Gives the input pass its own copies, in a folder of Verilator's output. Throws InputError if the code there is not
// of the shape that it knows.
void give_inputs_own_triggers(const std::filesystem::path& folder);

}  // namespace fpusim::rtl
