// The calls of Spike's front-end server. The arguments are a folder that it may use and perhaps a file that it may not;
// with the second, it also tries what only fpusim does. It exits with the line of the first check that fails.
typedef long long Word;

volatile Word tohost __attribute__((aligned(64))), fromhost __attribute__((aligned(64)));
long stack[512];

static Word ask(Word number, Word a, Word b, Word c, Word d, Word e, Word f, ...) {
  static volatile Word words[8];
  words[0] = number, words[1] = a, words[2] = b, words[3] = c, words[4] = d, words[5] = e, words[6] = f;
  __asm__ volatile("" : : : "memory");
  tohost = (unsigned long)words;
  while (!fromhost) {
  }
  fromhost = 0;
  __asm__ volatile("" : : : "memory");
  return words[0];
}

#define CHECK(holds) \
  if (!(holds)) return __LINE__
#define CALL(...) ask(__VA_ARGS__, 0, 0, 0, 0, 0)
#define AT(pointer) (Word)(unsigned long)(pointer)
#define PATH(name) here, AT(name), sizeof name

enum { here = -100, create = 0100, denied = -13, missing = -2 };
enum { mkdirat = 34, unlinkat, renameat = 38, faccessat = 48, chdir, openat = 56, lseek = 62, read, write };
enum { readlinkat = 78, fstatat, fstat, exit = 93, statx = 291, lstat = 1039, getmainvars = 2011 };

static Word arguments[128], status[32];
static char text[8], padded[256] = "d/b";

static int length(Word path) {
  int size = 1;
  for (const volatile char* letter = (const char*)(unsigned long)path; *letter; letter++) size++;
  return size;
}

static int check(void) {
  CHECK(CALL(getmainvars, AT(arguments), 8) == -12 && CALL(getmainvars, AT(arguments), sizeof arguments) == 0);
  CHECK(arguments[0] >= 2 && arguments[arguments[0] + 1] == 0 && CALL(chdir, arguments[2]) == 0);
  CHECK(CALL(mkdirat, PATH("d"), 0755) == 0);
  // As flags, this length would be O_RDWR.
  Word file = CALL(openat, PATH("a"), create | 1, 0644);
  CHECK(file > 2 && CALL(write, file, AT("12345"), 5) == 5 && CALL(read, file, AT(text), 1) < 0);
  CHECK(CALL(renameat, PATH("a"), PATH("d/b")) == 0 && CALL(faccessat, PATH("a"), 0) == missing);
  CHECK(CALL(fstatat, PATH("d/b"), AT(status), 0) == 0 && status[6] == 5);
  CHECK(CALL(statx, PATH("d/b"), 0, 0x7ff, AT(status)) == 0 && status[5] == 5);
  CHECK(CALL(lstat, AT("d/b"), 4, AT(status)) == 0 && status[6] == 5);
  CHECK(CALL(readlinkat, PATH("d/b"), AT(text), 8) == -22);
  file = CALL(openat, PATH(padded), 2);
  CHECK(CALL(write, file, AT("x"), 1) == 1 && CALL(lseek, file, -2, 2) == 3);
  CHECK(CALL(read, file, AT(text), 8) == 2 && text[0] == '4');
  CHECK(CALL(unlinkat, PATH("d/b"), 0) == 0 && CALL(unlinkat, PATH("d"), 0x200) == 0);
  if (arguments[0] == 2) return 0;

  const Word outside = arguments[3];
  CHECK(CALL(openat, here, outside, length(outside), 0) == denied && CALL(chdir, AT("..")) == denied);
  CHECK(CALL(unlinkat, here, outside, length(outside), 0) == denied);
  CHECK(CALL(statx, here, outside, length(outside), 0, 0x7ff, AT(status)) == denied);
  // Linux's own arguments, with no lengths.
  CHECK(CALL(mkdirat, here, AT("e"), 0755) == 0);
  file = CALL(openat, here, AT("e/name"), create | 01001, 0644);
  CHECK(CALL(write, file, AT("123"), 3) == 3 && CALL(faccessat, here, AT("e/name"), 4) == 0);
  CHECK(CALL(fstatat, here, AT("e/name"), AT(status), 0) == 0 && status[6] == 3);
  CHECK(CALL(read, CALL(openat, here, AT("e/name"), 0), AT(text), 8) == 3);
  CHECK(CALL(unlinkat, here, AT("e/name"), 0) == 0 && CALL(unlinkat, here, AT("e"), 0x200) == 0);
  return 0;
}

void start(void) {
  CALL(exit, check());
}

__asm__(".globl _start; _start: lla sp, stack + 2048; j start");
