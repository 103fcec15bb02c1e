// newlib's libgloss makes Linux's system calls, but for some numbers of its own and RV64's structures in RV32.
#pragma once

#include "isa/system/call.hpp"

namespace fpusim::isa {

class NewlibCalls {
 public:
  // The call that does the same in Linux: most are so already.
  Call as_linux_call(const Call& call);

 private:
  bool is_plain_seek(const Call& call) const;

  bool is_newlib_ = false;  // the program has made a call that Linux lacks
};

}  // namespace fpusim::isa
