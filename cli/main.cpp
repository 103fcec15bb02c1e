#include <string_view>

#include "cli/commands.hpp"

int main(int argc, char** argv) {
  using namespace fpusim::cli;
  return Command::execute(argc, argv, [&](Command& program) {
    add_run(program);
    // Declaring the others would take a quarter of a short run's time.
    if (argc > 1 && std::string_view(argv[1]) == "run") return;
    add_cosim(program);
    add_compare(program);
    add_calc(program);
    add_vectors(program);
    add_verify(program);
    add_synth(program);
    add_sweep(program);
    add_config(program);
  });
}
