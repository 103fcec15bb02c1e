// Next to nothing, so that a run of it is all starting and stopping.
#include <stdio.h>

int main(int count, char** words) {
  (void)words;
  return printf("%g\n", count / 3.0) < 0;
}
