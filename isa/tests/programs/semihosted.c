// Every semihosting operation, through picolibc. The arguments are a folder that it may use and a file that it may not.
// It exits with the line of the first check that fails.
#include <errno.h>
#include <semihost.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#define CHECK(holds) \
  if (!(holds)) return __LINE__

// picolibc's own forms of some operations differ from the specification's.
long sys_semihost(long operation, const void* parameter);
#define CALL(operation, ...) sys_semihost(operation, (const long[]){__VA_ARGS__})

static char name[300], other[300], text[16];

static int files(void) {
  int file = sys_semihost_open(name, SH_OPEN_W);
  CHECK(file > 0 && sys_semihost_write(file, "abcdef", 6) == 0 && sys_semihost_istty(file) == 0);
  CHECK(sys_semihost_read(file, text, 4) == 4);
  CHECK(sys_semihost_close(file) == 0 && sys_semihost_close(file) == -1 && sys_semihost_errno() == EBADF);
  file = sys_semihost_open(name, SH_OPEN_A_B);
  CHECK(sys_semihost_write(file, "g", 1) == 0 && sys_semihost_close(file) == 0);
  file = sys_semihost_open(name, SH_OPEN_R_PLUS);
  CHECK(sys_semihost_write(file, "A", 1) == 0 && sys_semihost_flen(file) == 7);
  CHECK(sys_semihost_read(file, text, 10) == 4 && strcmp(text, "bcdefg") == 0);
  CHECK(sys_semihost_seek(file, 0) == 0 && sys_semihost_read(file, text, 1) == 0 && text[0] == 'A');
  CHECK(sys_semihost_rename(name, other) == 0 && fopen(name, "r") == NULL && errno == ENOENT);
  CHECK(sys_semihost_remove(other) == 0 && sys_semihost_remove(other) != 0);
  CHECK(sys_semihost_open(name, 12) == -1);
  return 0;
}

static int the_rest(void) {
  CHECK(sys_semihost_feature(SH_EXT_EXIT_EXTENDED) && sys_semihost_feature(SH_EXT_STDOUT_STDERR));
  CHECK(sys_semihost_open(":semihosting-features", SH_OPEN_W) == -1);
  CHECK(sys_semihost_iserror(-1) && !sys_semihost_iserror(0));
  CHECK(sys_semihost_tmpnam(name, 7, sizeof name) == 0 && fclose(fopen(name, "w")) == 0 && remove(name) == 0);
  CHECK(sys_semihost_tmpnam(name, 7, 2) == -1);
  unsigned long block[4] = {0};
  CALL(0x16, (long)block);
  CHECK(block[0] >= (unsigned long)name && block[0] < block[1] && block[2] > block[3]);
  const uint64_t before = sys_semihost_elapsed();
  for (volatile int i = 0; i < 2000; i++) {
  }
  CHECK(sys_semihost_elapsed() > before);
  sys_semihost_write0("zero ");
  CHECK(sys_semihost_write(sys_semihost_open(":tt", SH_OPEN_W), "tt ", 3) == 0);
  return 0;
}

static int confinement(const char* outside) {
  CHECK(sys_semihost_open(outside, SH_OPEN_R) == -1 && sys_semihost_errno() == EACCES);
  CHECK(sys_semihost_open(outside, SH_OPEN_W) == -1 && sys_semihost_remove(outside) != 0);
  CHECK(sys_semihost_rename(outside, name) != 0 && sys_semihost_system("true") == -1);
  CHECK(CALL(0x01, 8, 0, 1) == -1 && sys_semihost_errno() == EFAULT && CALL(0x99, 0) == -1);
  CHECK(sys_semihost_tickfreq() == CLOCKS_PER_SEC && sys_semihost_time() == 0 && sys_semihost_clock() == 0);
  return 0;
}

int main(int count, char** arguments) {
  CHECK(count >= 2);
  sprintf(name, "%s/first", arguments[1]);
  sprintf(other, "%s/second", arguments[1]);
  int failed = files();
  if (!failed) failed = the_rest();
  if (!failed && count > 2) failed = confinement(arguments[2]);
  return failed;
}
