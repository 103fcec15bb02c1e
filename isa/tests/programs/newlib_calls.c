// The calls that newlib's libgloss makes. The arguments are a file that it may make and one that it may not open.
// It exits with the line of the first check that fails.
static long call(long number, const long* arguments) {
  register long a0 __asm__("a0") = arguments[0], a1 __asm__("a1") = arguments[1], a2 __asm__("a2") = arguments[2];
  register long a3 __asm__("a3") = arguments[3], a4 __asm__("a4") = 0, a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a3), "r"(a4), "r"(a7) : "memory");
  return a0;
}

#define CHECK(holds) \
  if (!(holds)) return __LINE__
#define CALL(number, ...) call(number, (const long[4]){__VA_ARGS__})

enum { openat = 56, lseek = 62, read, write, fstat = 80, exit = 93, gettimeofday = 169 };
enum { open = 1024, unlink = 1026, mkdir = 1030, access = 1033, stat = 1038, lstat };
enum { write_only = 1, append = 0x8, create = 0x200, truncate = 0x400, exclusive = 0x800, here = -2 };

static long long status[16], time[2] = {-1, -1};
static char text[8];

static int check(long name, long outside) {
  CHECK(CALL(fstat, 1, (long)status) == 0);
  CHECK(CALL(write, CALL(open, name, write_only | create | truncate, 0666), (long)"1234", 4) == 4);
  CHECK(CALL(write, CALL(open, name, write_only | create | append, 0666), (long)"56", 2) == 2);
  CHECK(CALL(open, name, write_only | create | exclusive, 0666) == -17);
  const long file = CALL(open, name, 0);
  CHECK(CALL(fstat, file, (long)status) == 0 && status[6] == 6);
  // newlib leaves anything in the registers that a call does not use.
  CHECK(CALL(lseek, file, 0, 2, (long)status) == 6 && CALL(lseek, file, -2, 1) == 4);
  CHECK(CALL(read, file, (long)text, 8) == 2 && text[0] == '5');
  // With Linux's flags for fopen's "a", as some vendors' newlib has them.
  CHECK(CALL(write, CALL(open, name, 02101, 0666), (long)"7", 1) == 1);
  CHECK(CALL(stat, name, (long)status) == 0 && status[6] == 7);
  CHECK(CALL(openat, here, name, write_only | create | truncate, 0666) > 2);
  CHECK(CALL(lstat, name, (long)status) == 0 && status[6] == 0);
  CHECK(CALL(access, name, 4) == 0 && CALL(unlink, name) == 0 && CALL(access, name, 0) == -2);
  CHECK(CALL(mkdir, name, 0777) == 0);
  CHECK(CALL(gettimeofday, (long)time) == 0 && time[0] == 0 && (long)time[1] >= 0);
  CHECK(CALL(open, outside, 0) == -13 && CALL(unlink, outside) == -13 && CALL(stat, outside, (long)status) == -13);
  return 0;
}

void start(const long* stack) {
  CALL(exit, check(stack[2], stack[3]));
}

__asm__(".globl _start; _start: mv a0, sp; j start");
