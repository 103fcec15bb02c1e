#include "cli/commands.hpp"

int main(int argc, char** argv) {
  using namespace fpusim::cli;
  return Command::execute(argc, argv, [](Command& program) {
    add_run(program);
    add_cosim(program);
    add_calc(program);
    add_vectors(program);
    add_verify(program);
    add_synth(program);
    add_sweep(program);
    add_config(program);
  });
}
