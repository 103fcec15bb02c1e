/* A queue of events in a binary heap, ordered by time: compares that choose the next address, and moves of records. */
#include "bench.h"

enum { SIZE = 31, EVENTS = 110 };
typedef struct {
  double time;
  long source;
} Event;
Event heap[SIZE];
double period[SIZE];

void setup(void) {
  for (int i = 0; i < SIZE; i++) period[i] = uniform();
}

static void sift_down(int hole, Event event) {
  for (int child = 2 * hole + 1; child < SIZE; child = 2 * hole + 1) {
    if (child + 1 < SIZE && heap[child + 1].time < heap[child].time) child++;
    if (event.time <= heap[child].time) break;
    heap[hole] = heap[child];
    hole = child;
  }
  heap[hole] = event;
}

void kernel(void) {
  for (int i = SIZE - 1; i >= 0; i--) sift_down(i, (Event){period[i], i});
  for (int e = 0; e < EVENTS; e++) sift_down(0, (Event){heap[0].time + period[heap[0].source], heap[0].source});
  result = heap[0].time;
}
