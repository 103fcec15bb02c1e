#include <cstdlib>
#include <systemc>

// The SystemC library refers to this, for a main() of its own that is not used here.
[[gnu::weak]] int sc_main(int /*argc*/, char** /*argv*/) {
  return EXIT_FAILURE;
}
