#pragma once

#include <sys/types.h>

namespace fpusim {

// Ends a process with all that it started, as a compiler's driver starts the compiler. They get SIGTERM, so that they
// can remove their temporary files, and half a second later SIGKILL. The caller still has to reap `root`.
//
// A process group for each child would be simpler, but Ctrl-Z and a SIGKILL of our own group would then miss it.
void end_process_tree(pid_t root);

}  // namespace fpusim
