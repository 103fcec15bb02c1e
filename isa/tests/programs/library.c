// Uses much of the C library, and prints only what any correct RISC-V Linux would.
#include <dirent.h>
#include <fcntl.h>
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static void compute(double x) {
  const int modes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_DOWNWARD, FE_UPWARD};
  for (int i = 0; i < 4; ++i) {
    fesetround(modes[i]);
    feclearexcept(FE_ALL_EXCEPT);
    printf("%a %a %a %a %a %ld", sin(x), exp(x), pow(x, 1.5), tgamma(x), logf((float)x), lrint(x));
    printf(" %La %La %.30g", sqrtl(x), expl(x) / 3, x * DBL_MIN);
    printf(" flags %x\n", fetestexcept(FE_ALL_EXCEPT));
  }
  fesetround(FE_TONEAREST);
}

static void use_memory(void) {
  size_t sum = 0;
  char* block = NULL;
  for (size_t size = 1000; size < 3000000; size *= 3) {
    block = realloc(block, size);
    memset(block + size / 2, (int)size, 100);
    sum += (unsigned char)block[size / 2 + 1];
    char* zeros = calloc(size, 1);
    sum += (unsigned char)zeros[size - 1];
    zeros[size - 1] = 1;
    free(zeros);
  }
  static _Thread_local atomic_int counter;
  static jmp_buf place;
  if (setjmp(place) == 0) longjmp(place, atomic_fetch_add(&counter, 5) + 1);
  printf("%zu %d\n", sum, counter);

  // li a0, N; ret
  unsigned* code = mmap(NULL, 4096, PROT_READ | PROT_WRITE | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  for (unsigned n = 1; n < 3; ++n) {
    code[0] = n << 20 | 0x513;
    code[1] = 0x8067;
    __builtin___clear_cache((char*)code, (char*)(code + 2));
    printf("%d\n", ((int (*)(void))code)());
  }
}

static void use_files(const char* folder) {
  char path[4096], renamed[4096], line[100];
  snprintf(path, sizeof path, "%s/first", folder);
  snprintf(renamed, sizeof renamed, "%s/second", folder);
  FILE* file = fopen(path, "w");
  for (int i = 0; i < 2000; ++i) fprintf(file, "line %d\n", i);
  fclose(file);
  file = fopen(path, "a+");
  fputs("last\n", file);
  fseek(file, 5000, SEEK_SET);
  printf("%s", fgets(line, sizeof line, file));
  printf("%ld\n", ftell(file));
  printf("%.6s\n", (char*)mmap(NULL, 100, PROT_READ, MAP_PRIVATE, fileno(file), 4096));
  fclose(file);

  struct stat status;
  printf("%d\n", rename(path, renamed));
  printf("%d %m\n", stat(path, &status));
  printf("%d\n", stat(renamed, &status));
  printf("%ld %d\n", (long)status.st_size, S_ISREG(status.st_mode));
  int entries = 0;
  for (DIR* listing = opendir(folder); readdir(listing) != NULL;) ++entries;
  printf("%d %d\n", entries, remove(renamed));
}

int main(int argc, char** argv) {
  for (int i = 2; i < argc; ++i) printf("[%s]\n", argv[i]);
  for (double x; scanf("%lf", &x) == 1;) compute(x);
  use_memory();
  use_files(argv[1]);
  return 3;
}
