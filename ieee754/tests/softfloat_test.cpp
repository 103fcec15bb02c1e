#include "cmake/test_needs.hpp"
#include "ieee754/tests/tally.hpp"

#ifdef FPUSIM_HAS_SOFTFLOAT
#include "ieee754/tests/softfloat_pairs.hpp"

namespace fpusim::ieee754::test {

TEST_CASE("every SoftFloat function gives the same bits and flags in every mode") {
  Random random(1);
  Tally tally;
  for (const Pair& pair : softfloat_pairs()) {
    const Operation operation = named(pair.name);
    for (int round = 0; round < 72 * scale(); ++round) {
      const Environment env{.rounding = roundings[round % 6],
                            .tininess = round / 6 % 2 == 0 ? Tininess::before_rounding : Tininess::after_rounding,
                            .x87_precision = static_cast<X87Precision>(round / 12 % 3)};
      const bool exact = round / 36 % 2 == 0;
      Columns theirs(operation, 100, [&] { return boundary_operands(random, operation); });
      Columns ours = theirs;
      Columns array = theirs;
      pair.theirs(theirs, env, exact);
      pair.ours(ours, env, exact);
      Environment on_path = env;
      on_path.paths = random.pick({Paths::fastest, Paths::avx2});
      pair.ours_n(array, on_path, exact);
      for (std::size_t at = 0; at < ours.size(); ++at) {
        const Operands operands = ours.operands(at);
        tally.expect(operation, operands, env, ours.result(at), theirs.result(at));
        tally.expect(operation, operands, on_path, array.result(at), theirs.result(at));
        tally.expect(operation, operands, env, operation.evaluate(operands, env, exact), theirs.result(at));
      }
    }
  }
  tally.finish();
}

}  // namespace fpusim::ieee754::test
#else
TEST_CASE("every SoftFloat function gives the same bits and flags in every mode" * needs("FPUSIM_SOFTFLOAT", false)) {}
#endif
