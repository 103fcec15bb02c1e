// Prints what it finds of its surroundings, and uses memory in the less usual ways. Its argument asks for something
// else.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <time.h>
#include <unistd.h>

static int error_of(void* mapping) {
  return mapping == MAP_FAILED ? errno : 0;
}

static void remap(void) {
  enum { page = 4096 };
  char* first = mmap(NULL, 4 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  strcpy(first + page - 2, "kept");
  first[2 * page] = 1;
  printf("shrunk %d\n", mremap(first, 3 * page, 2 * page, 0) == first);
  printf("grown in place %d\n", mremap(first, 2 * page, 3 * page, 0) == first && first[2 * page] == 0);
  printf("hemmed in %d\n", error_of(mremap(first, 3 * page, 9 * page, 0)));
  char* second = mremap(first, 3 * page, 9 * page, MREMAP_MAYMOVE);
  printf("moved %d: %s, %d\n", second != first, second + page - 2, second[9 * page - 1]);
  printf("gone %d\n", error_of(mremap(first, page, page, 0)));
  printf("put back %s\n", (char*)mremap(second, 2 * page, 2 * page, MREMAP_MAYMOVE | MREMAP_FIXED, first) + page - 2);
  printf("fixed alone %d\n", error_of(mremap(first, page, page, MREMAP_FIXED, second)));
}

static __attribute__((noipa)) double simpson(double (*f)(double)) {
  return (f(0) + 4 * f(0.5) + f(1)) / 6;
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + now.tv_nsec * 1e-9;
}

int main(int argc, char** argv) {
  const char* action = argc > 1 ? argv[1] : "";
  if (strcmp(action, "grow") == 0) {
    char* block = NULL;
    for (long size = 1 << 16; size <= 300 << 16; size += 1 << 16) {
      block = realloc(block, size);
      ((volatile char*)block)[size - 1] = 1;
    }
    printf("%d", block[(1 << 16) - 1] + block[(150 << 16) - 1]);
  } else if (strcmp(action, "probe") == 0) {
    long pairs[][2] = {{3}, {4}, {1000, 1}};
    const long result = syscall(258, pairs, 3, 0, NULL, 0);
    printf("%ld %ld %ld %ld %ld", result, pairs[0][1], pairs[2][0], pairs[2][1], pairs[1][1]);
  } else if (strcmp(action, "clock") == 0) {
    const double start = seconds();
    unsigned long cycles[2], times[2];
    __asm__ volatile("rdcycle %0; rdtime %1" : "=r"(cycles[0]), "=r"(times[0]));
    for (volatile int i = 0; i < 20000; ++i) continue;
    __asm__ volatile("rdcycle %0; rdtime %1" : "=r"(cycles[1]), "=r"(times[1]));
    printf("%lu %lu %.0f", cycles[1] - cycles[0], times[1] - times[0], (seconds() - start) * 1e9);
  } else if (strcmp(action, "open") == 0) {
    printf("%s, ", strerror(open(argv[2], O_RDONLY) < 0 ? errno : 0));
    printf("%s, ", strerror(open(argv[2], O_WRONLY) < 0 ? errno : 0));
    printf("%s", strerror(unlink(argv[2]) < 0 ? errno : 0));
  } else {
    struct pollfd files[] = {{0}, {1, POLLOUT}, {2}, {99, POLLIN}, {-1, POLLIN}};  // Rust starts with such a poll
    const int ready = poll(files, 5, 0);
    printf("poll %d: %#x %#x %#x\n", ready, files[1].revents, files[3].revents, files[4].revents);
    fd_set writable = {0}, urgent = {0};
    FD_SET(1, &writable);
    FD_SET(1, &urgent);
    const int selected = select(2, NULL, &writable, &urgent, NULL);
    printf("select %d: %d %d, ", selected, FD_ISSET(1, &writable), FD_ISSET(1, &urgent));
    printf("asleep %d\n", select(0, NULL, NULL, NULL, &(struct timeval){0, 10}));
    printf("hwcap %#lx, greeting %s, sine %a\n", getauxval(AT_HWCAP), getenv("GREETING"), sin(argc));
    remap();
    // The address of a nested function is that of code on the stack.
    double parabola(double x) {
      return 3 * argc * x * x;
    }
    printf("integral %g\n", simpson(parabola));
  }
}
