// The numbers of RISC-V Linux's system calls.
#pragma once

#include <cstdint>

namespace fpusim::isa::sys {

// clang-format off
enum Number : std::uint64_t {
  getcwd = 17, dup = 23, dup3 = 24, fcntl = 25, ioctl = 29, mkdirat = 34, unlinkat = 35, ftruncate = 46, faccessat = 48,
  chdir = 49, statx = 291,
  openat = 56, close = 57, getdents64 = 61, lseek = 62, read = 63, write = 64, readv = 65, writev = 66, pread64 = 67,
  pwrite64 = 68, pselect6 = 72, ppoll = 73,
  readlinkat = 78, newfstatat = 79, fstat = 80, fsync = 82, fdatasync = 83,
  exit = 93, exit_group = 94, set_tid_address = 96, futex = 98, set_robust_list = 99,
  nanosleep = 101, getitimer = 102, setitimer = 103, clock_gettime = 113, clock_getres = 114, clock_nanosleep = 115,
  sched_getscheduler = 120, sched_getparam = 121, sched_setaffinity = 122, sched_getaffinity = 123, sched_yield = 124,
  sched_get_priority_max = 125, sched_get_priority_min = 126, kill = 129, tkill = 130, tgkill = 131,
  sigaltstack = 132, rt_sigsuspend = 133, rt_sigaction = 134, rt_sigprocmask = 135, rt_sigpending = 136,
  rt_sigtimedwait = 137, rt_sigqueueinfo = 138, rt_sigreturn = 139,
  times = 153, uname = 160, getrusage = 165, prctl = 167, getcpu = 168, gettimeofday = 169,
  getpid = 172, getppid = 173, getuid = 174, geteuid = 175, getgid = 176, getegid = 177, gettid = 178, sysinfo = 179,
  brk = 214, munmap = 215, mremap = 216, clone = 220, mmap = 222, mprotect = 226, madvise = 233,
  rt_tgsigqueueinfo = 240, riscv_hwprobe = 258,
  riscv_flush_icache = 259, prlimit64 = 261, renameat2 = 276, getrandom = 278, rseq = 293, clone3 = 435,
  // RV32's calls with 64-bit times.
  clock_gettime64 = 403, clock_getres_time64 = 406, clock_nanosleep_time64 = 407, pselect6_time64 = 413,
  ppoll_time64 = 414, rt_sigtimedwait_time64 = 421, futex_time64 = 422,
};
// clang-format on

}  // namespace fpusim::isa::sys
