// The numbers of RISC-V Linux's system calls.
#pragma once

#include <cstdint>

namespace fpusim::isa::sys {

// clang-format off
enum Number : std::uint64_t {
  getcwd = 17, dup = 23, dup3 = 24, fcntl = 25, ioctl = 29, mkdirat = 34, unlinkat = 35, ftruncate = 46, faccessat = 48,
  openat = 56, close = 57, getdents64 = 61, lseek = 62, read = 63, write = 64, readv = 65, writev = 66, pread64 = 67,
  pwrite64 = 68, readlinkat = 78, newfstatat = 79, fstat = 80, fsync = 82, fdatasync = 83,
  exit = 93, exit_group = 94, set_tid_address = 96, futex = 98, set_robust_list = 99,
  nanosleep = 101, clock_gettime = 113, clock_getres = 114, clock_nanosleep = 115,
  sched_getaffinity = 123, sched_yield = 124, kill = 129, tkill = 130, tgkill = 131,
  sigaltstack = 132, rt_sigaction = 134, rt_sigprocmask = 135,
  times = 153, uname = 160, getrusage = 165, gettimeofday = 169,
  getpid = 172, getppid = 173, getuid = 174, geteuid = 175, getgid = 176, getegid = 177, gettid = 178, sysinfo = 179,
  brk = 214, munmap = 215, mremap = 216, mmap = 222, mprotect = 226, madvise = 233, riscv_hwprobe = 258,
  riscv_flush_icache = 259, prlimit64 = 261, renameat2 = 276, getrandom = 278, rseq = 293, clock_gettime64 = 403,
};
// clang-format on

}  // namespace fpusim::isa::sys
