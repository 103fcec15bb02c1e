// Threads that meet in every usual way. What it prints does not depend on their order, unless an argument asks for
// that.
#define _GNU_SOURCE
#include <errno.h>
#include <fenv.h>
#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { workers = 3 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static pthread_barrier_t barrier;
static sem_t semaphore;
static atomic_int baton;
static _Thread_local long own = 40;
static long total;
static double sums[workers];
static int words[2];

static pthread_t start(void* (*function)(void*), void* argument) {
  pthread_t thread;
  pthread_create(&thread, NULL, function, argument);
  return thread;
}

static long join(pthread_t thread) {
  void* result;
  pthread_join(thread, &result);
  return (long)result;
}

static struct timespec in_a_millisecond(void) {
  struct timespec time;
  clock_gettime(CLOCK_REALTIME, &time);
  time.tv_nsec += 1000000;
  return (struct timespec){time.tv_sec + time.tv_nsec / 1000000000, time.tv_nsec % 1000000000};
}

// Long enough to lose its turn, with a sum in a register.
__attribute__((noipa)) double harmonic(int terms) {
  double sum = 0;
  for (int i = 1; i <= terms; ++i) sum += 1.0 / i;
  return sum;
}

static void* work(void* argument) {
  const long index = (long)argument;
  own += index;
  fesetround((int[]){FE_UPWARD, FE_DOWNWARD, FE_TONEAREST}[index]);
  pthread_barrier_wait(&barrier);
  sums[index] = harmonic(3000);
  for (int i = 0; i < 20; ++i) {
    pthread_mutex_lock(&mutex);
    const long seen = total;
    sched_yield();
    total = seen + 1;
    pthread_mutex_unlock(&mutex);
  }
  // The last goes first, and the others spin with no system call.
  while (baton != workers - 1 - index) continue;
  ++baton;
  return (void*)own;
}

static void* lock(void* locked) {
  return (void*)(long)pthread_mutex_lock(locked);
}

static void* lock_and_unlock(void* locked) {
  return (void*)(long)(pthread_mutex_lock(locked) | pthread_mutex_unlock(locked));
}

static void* take(void* unused) {
  return (void*)(long)(sem_wait(&semaphore) ? errno : 0);
}

static void* wait_on_word(void* unused) {
  return (void*)syscall(SYS_futex, &words[0], FUTEX_WAIT, 0, NULL);
}

static void* outlive(void* first) {
  printf("the first thread gave %ld\n", join((pthread_t)first));
  return NULL;
}

static void* print_letters(void* letter) {
  for (int i = 0; i < 30; ++i) {
    harmonic(500 + 100 * i);
    putchar((int)(long)letter);
  }
  return NULL;
}

static void note(int signal) {
  ++baton;
}

static void share_work(void) {
  pthread_t threads[workers];
  pthread_barrier_init(&barrier, NULL, workers);
  for (long i = 0; i < workers; ++i) threads[i] = start(work, (void*)i);
  for (int i = 0; i < workers; ++i) {
    const long result = join(threads[i]);
    printf("own %ld, sum %a\n", result, sums[i]);
  }
  printf("total %ld, own %ld\n", total, own);
}

static void time_out(void) {
  const struct timespec deadline = in_a_millisecond();
  pthread_mutex_lock(&mutex);
  printf("timed wait %d\n", pthread_cond_timedwait(&condition, &mutex, &deadline));
  pthread_mutex_unlock(&mutex);
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  printf("not early %d\n", now.tv_sec > deadline.tv_sec || now.tv_nsec >= deadline.tv_nsec);
}

static void interrupt_waits(void) {
  for (int restarts = 0; restarts < 2; ++restarts) {
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = note, .sa_flags = restarts ? SA_RESTART : 0}, NULL);
    const pthread_t thread = start(take, NULL);
    void* result = NULL;
    for (baton = 0; restarts ? baton < 3 : pthread_tryjoin_np(thread, &result) != 0; usleep(1000)) {
      pthread_kill(thread, SIGUSR1);
    }
    if (restarts) sem_post(&semaphore);
    printf("interrupted wait %ld\n", restarts ? join(thread) : (long)result);
  }
  const pthread_t thread = start(take, NULL);
  usleep(1000);
  pthread_cancel(thread);
  printf("cancelled %d\n", join(thread) == (long)PTHREAD_CANCELED);
}

static void move_waiters(void) {
  const pthread_t thread = start(wait_on_word, NULL);
  while (syscall(SYS_futex, &words[0], FUTEX_CMP_REQUEUE, 0, 1, &words[1], 0) == 0) sched_yield();
  const long woken =
      syscall(SYS_futex, &words[0], FUTEX_WAKE_OP, 1, 1, &words[1], FUTEX_OP(FUTEX_OP_ADD, 5, FUTEX_OP_CMP_EQ, 0));
  printf("woken %ld, word %d, result %ld\n", woken, words[1], join(thread));
}

// QEMU has no robust lists, so these are checked apart.
static void special_locks(void) {
  for (int protocol = PTHREAD_PRIO_NONE; protocol <= PTHREAD_PRIO_INHERIT; ++protocol) {
    pthread_mutexattr_t kind;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_setrobust(&kind, PTHREAD_MUTEX_ROBUST);
    pthread_mutexattr_setprotocol(&kind, protocol);
    pthread_mutex_init(&mutex, &kind);
    join(start(lock, &mutex));
    printf("%s; ", strerror(pthread_mutex_lock(&mutex)));
    pthread_mutex_consistent(&mutex);
    // The first of these dies holding the lock, while the second waits for it.
    const pthread_t first = start(lock, &mutex);
    const pthread_t second = start(lock_and_unlock, &mutex);
    sched_yield();
    pthread_mutex_unlock(&mutex);
    printf("%ld ", join(first));
    printf("%s\n", strerror(join(second)));
  }
}

int main(int argc, char** argv) {
  const char* action = argc > 1 ? argv[1] : "";
  if (strcmp(action, "locks") == 0) {
    special_locks();
  } else if (strcmp(action, "deadlock") == 0) {
    pthread_mutex_lock(&mutex);
    join(start(lock, &mutex));
  } else if (strcmp(action, "race") == 0) {
    const pthread_t other = start(print_letters, (void*)'a');
    print_letters((void*)'b');
    join(other);
  } else if (strcmp(action, "many") == 0) {
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, 1 << 17);
    int count = 1;
    for (pthread_t thread; pthread_create(&thread, &small, take, NULL) == 0;) ++count;
    printf("%d threads, fork %d", count, fork());
  } else {
    share_work();
    time_out();
    interrupt_waits();
    move_waiters();
    start(outlive, (void*)pthread_self());
    pthread_exit((void*)7);
  }
}
