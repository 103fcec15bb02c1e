/* A stack machine evaluates a formula at many points: a jump table, and operands that pass through memory. */
#include "bench.h"

enum { N = 28, DEPTH = 8 };
enum { END, X, CONSTANT, ADD, SUBTRACT, MULTIPLY, DIVIDE, ROOT, NEGATE, COPY };

/* (sqrt(x^2 + c0) - c1 x) / (c2 + x (c3 - x)^2), negated */
unsigned char formula[] = {X, COPY,     MULTIPLY, CONSTANT, ADD,  ROOT,     CONSTANT, X,   MULTIPLY, SUBTRACT, CONSTANT,
                           X, CONSTANT, X,        SUBTRACT, COPY, MULTIPLY, MULTIPLY, ADD, DIVIDE,   NEGATE,   END};
double constants[4], x[N], y[N];

void setup(void) {
  for (int i = 0; i < 4; i++) constants[i] = uniform();
  for (int i = 0; i < N; i++) x[i] = uniform();
}

static double evaluate(const unsigned char* code, const double* constant, double variable) {
  double stack[DEPTH];
  double* top = stack;
  for (;;) {
    switch (*code++) {
      case X: *++top = variable; break;
      case CONSTANT: *++top = *constant++; break;
      case ADD:
        top--;
        *top += top[1];
        break;
      case SUBTRACT:
        top--;
        *top -= top[1];
        break;
      case MULTIPLY:
        top--;
        *top *= top[1];
        break;
      case DIVIDE:
        top--;
        *top /= top[1];
        break;
      case ROOT: *top = __builtin_sqrt(*top); break;
      case NEGATE: *top = -*top; break;
      case COPY:
        top++;
        *top = top[-1];
        break;
      default: return *top;
    }
  }
}

void kernel(void) {
  for (int i = 0; i < N; i++) y[i] = evaluate(formula, constants, x[i]);
  result = y[N - 1];
}
