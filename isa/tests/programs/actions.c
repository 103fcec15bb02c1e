// Does what its arguments say: ACTION PATH [PATH].
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

static const int constant = 1;

static int report(int succeeded) {
  printf(succeeded ? "done" : "%m");
  return 0;
}

int main(int argc, char** argv) {
  const char* action = argv[1];
  if (strcmp(action, "read") == 0) return report(fopen(argv[2], "r") != NULL);
  if (strcmp(action, "write") == 0) return report(fopen(argv[2], "w") != NULL);
  if (strcmp(action, "access") == 0) return report(access(argv[2], F_OK) == 0);
  if (strcmp(action, "remove") == 0) return report(remove(argv[2]) == 0);
  if (strcmp(action, "rename") == 0) return report(rename(argv[2], argv[3]) == 0);
  if (strcmp(action, "link") == 0) return report(symlink(argv[2], argv[3]) == 0);
  if (strcmp(action, "allocate") == 0) return report(malloc(1UL << 40) != NULL);
  if (strcmp(action, "abort") == 0) abort();
  if (strcmp(action, "load") == 0) return *(volatile int*)(long)argc;
  if (strcmp(action, "store") == 0) *(volatile int*)&constant = 2;
  if (strcmp(action, "call") == 0) return 1 + ((int (*)(void))(long)(argc * 8))();
  if (strcmp(action, "observe") == 0) {
    struct timespec now;
    unsigned long chance = 0;
    sleep(100);
    clock_gettime(CLOCK_MONOTONIC, &now);
    getrandom(&chance, sizeof chance, 0);
    printf("%ld.%09ld %ld %lx", (long)now.tv_sec, now.tv_nsec, (long)time(NULL), chance);
  }
  return 0;
}
