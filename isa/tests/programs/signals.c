// Causes signals, and prints what its handlers see. With an argument, it ends by one as that says.
#define _GNU_SOURCE
#include <errno.h>
#include <fenv.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static sigjmp_buf escape;
static char* volatile page;
static char other_stack[1 << 16];
static volatile int ticks;

static void handle(int signal, void (*handler)(int, siginfo_t*, void*), int flags) {
  struct sigaction action = {.sa_sigaction = handler, .sa_flags = flags | SA_SIGINFO};
  sigaction(signal, &action, NULL);
}

static void mask(int how, int signal) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  sigprocmask(how, &set, NULL);
}

static int is_blocked(int signal) {
  sigset_t set;
  sigprocmask(SIG_BLOCK, NULL, &set);
  return sigismember(&set, signal);
}

static void tell(int signal, siginfo_t* info, void* context) {
  printf("signal %d, code %d, blocked %d, before %d", signal, info->si_code, is_blocked(signal),
         sigismember(&((ucontext_t*)context)->uc_sigmask, signal));
  if (info->si_code <= 0) printf(", from itself %d", info->si_pid == getpid());
  if (info->si_code == SI_QUEUE) printf(", value %d", info->si_value.sival_int);
  puts("");
}

static void unprotect(int signal, siginfo_t* info, void* context) {
  printf("signal %d, code %d, at byte %td\n", signal, info->si_code, (char*)info->si_addr - page);
  mmap(page + 4096, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
}

// Steps over the instruction, as an emulator would, and changes fs0 and the rounding mode in the frame.
static void emulate(int signal, siginfo_t* info, void* context) {
  mcontext_t* saved = &((ucontext_t*)context)->uc_mcontext;
  double value;
  memcpy(&value, &saved->__fpregs.__d.__f[8], sizeof value);
  printf("signal %d, code %d, at pc %d, fs0 %g, fcsr %#x\n", signal, info->si_code,
         (unsigned long)info->si_addr == saved->__gregs[REG_PC], value, saved->__fpregs.__d.__fcsr);
  value *= 3;
  memcpy(&saved->__fpregs.__d.__f[8], &value, sizeof value);
  saved->__fpregs.__d.__fcsr = FE_UPWARD << 5;
  saved->__gregs[REG_PC] += 4;
  __asm__ volatile("fmv.d.x ft0, zero" ::: "ft0");
}

static void leave(int signal, siginfo_t* info, void* context) {
  stack_t stack;
  sigaltstack(NULL, &stack);
  printf("signal %d, on the other stack %d, flags %d\n", signal,
         (size_t)((char*)&stack - other_stack) < sizeof other_stack, stack.ss_flags);
  siglongjmp(escape, 1);
}

static void tick(int signal, siginfo_t* info, void* context) {
  ++ticks;
}

static void raise_again(int signal, siginfo_t* info, void* context) {
  raise(signal);
}

static void lose_the_stack(void) {
  __asm__ volatile("li sp, 0; sd ra, 8(sp)");
}

static void faults(void) {
  page = mmap(NULL, 8192, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  handle(SIGSEGV, unprotect, 0);
  mprotect(page + 4096, 4096, PROT_READ);
  ((volatile char*)page)[5000] = 7;
  munmap(page + 4096, 4096);
  printf("read %ld\n", *(volatile long*)(page + 4092));

  handle(SIGILL, emulate, 0);
  handle(SIGTRAP, emulate, 0);
  double sum;
  feclearexcept(FE_ALL_EXCEPT);
  feraiseexcept(FE_DIVBYZERO);
  __asm__ volatile("fmv.d fs0, %1; fmv.d ft0, %1; .word 0xc0001073; .word 0x00100073; fadd.d %0, fs0, ft0"
                   : "=f"(sum)
                   : "f"(1.5)
                   : "fs0", "ft0");
  printf("sum %g, upward %d\n", sum, fegetround() == FE_UPWARD);

  sigaltstack(&(stack_t){.ss_sp = other_stack, .ss_size = sizeof other_stack}, NULL);
  handle(SIGSEGV, leave, SA_ONSTACK);
  handle(SIGABRT, leave, 0);
  if (!sigsetjmp(escape, 1)) lose_the_stack();
  if (!sigsetjmp(escape, 1)) ((void (*)(void))page)();
  if (!sigsetjmp(escape, 1)) abort();
  printf("still blocked %d\n", is_blocked(SIGSEGV));
  printf("small stack %d\n", sigaltstack(&(stack_t){.ss_sp = other_stack, .ss_size = 100}, NULL) ? errno : 0);
}

static void sending(void) {
  handle(SIGUSR1, tell, 0);
  handle(SIGUSR2, tell, SA_NODEFER | SA_RESETHAND);
  handle(SIGRTMIN, tell, 0);
  raise(SIGUSR1);
  kill(getpid(), SIGUSR2);
  printf("reset %d\n", signal(SIGUSR2, SIG_IGN) == SIG_DFL);
  raise(SIGUSR2);
  raise(SIGCHLD);
  printf("kill caught %d\n", signal(SIGKILL, SIG_IGN) == SIG_ERR ? errno : 0);

  mask(SIG_BLOCK, SIGUSR1);
  mask(SIG_BLOCK, SIGRTMIN);
  for (int i = 1; i <= 2; ++i) {
    raise(SIGUSR1);
    sigqueue(getpid(), SIGRTMIN, (union sigval){.sival_int = i});
  }
  sigset_t set;
  sigpending(&set);
  printf("pending %d %d\n", sigismember(&set, SIGUSR1), sigismember(&set, SIGUSR2));
  mask(SIG_UNBLOCK, SIGRTMIN);
  sigemptyset(&set);
  printf("suspended %d\n", sigsuspend(&set) ? errno : 0);
  printf("blocked again %d\n", is_blocked(SIGUSR1));

  sigaddset(&set, SIGUSR1);
  raise(SIGUSR1);
  printf("awaited %d\n", sigwaitinfo(&set, NULL));
  printf("awaited in vain %d\n", sigtimedwait(&set, NULL, &(struct timespec){0, 1000}) < 0 ? errno : 0);
}

static void timer(void) {
  handle(SIGALRM, tick, 0);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 200}, {0, 200}}, NULL);
  while (ticks < 3) continue;
  printf("paused %d\n", pause() ? errno : 0);
  struct timespec left;
  const int error = nanosleep(&(struct timespec){100, 0}, &left) ? errno : 0;
  alarm(0);
  printf("slept %d, with over a minute left %d\n", error, left.tv_sec > 60 && left.tv_sec <= 100);
}

int main(int argc, char** argv) {
  if (argc == 1) {
    faults();
    sending();
    timer();
    return 0;
  }
  handle(SIGSEGV, raise_again, SA_RESETHAND);
  if (strcmp(argv[1], "terminate") == 0) raise(SIGTERM);
  if (strcmp(argv[1], "no-stack") == 0) lose_the_stack();
  if (strcmp(argv[1], "blocked") == 0) mask(SIG_BLOCK, SIGSEGV);
  if (strcmp(argv[1], "pause") == 0) {
    signal(SIGALRM, SIG_IGN);
    ualarm(10, 10);
    pause();
  }
  return *page;
}
