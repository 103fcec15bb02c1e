// Where a synthesis tool and a simulator read different code in the same sources.
#pragma once

#include "rtl_model/verilator/verilated.hpp"

namespace fpusim::rtl {

// Whether the files ask which kind of tool reads them, other than round the assertions that our own RTL has.
bool differs_for_synthesis(const std::vector<SourceFile>& files);

// With spaces for all between `translate_off` and `translate_on` comments, which Verilator would not obey.
std::vector<SourceFile> without_untranslated(std::vector<SourceFile> files);

}  // namespace fpusim::rtl
