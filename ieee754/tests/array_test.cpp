// The vector code of the array functions against the integer path, on each instruction set that this CPU has.
#include "ieee754/array.hpp"

#include "cmake/test_needs.hpp"
#include "ieee754/host/kernel_set.hpp"
#include "ieee754/tests/operand_source.hpp"
#include "ieee754/tests/tally.hpp"
#include "ieee754/tests/typed.hpp"

namespace fpusim::ieee754::test {
namespace {

std::vector<Typed> vector_functions() {
  std::vector<Typed> all = typed_functions();
  std::erase_if(all, [](const Typed& typed) {
    const Operation operation = named(typed.name);
    const Function function = operation.function();
    const bool converts = function >= Function::convert && function <= Function::to_integer_toward_zero;
    return (function > Function::multiply_add && !converts) || operation.result_type().width > 64 ||
           operation.operand_types()[0].width > 64;
  });
  return all;
}

// Every combination of the fields that the vector code reads.
std::vector<Environment> every_environment() {
  std::vector<Environment> all;
  for (const Rounding rounding : roundings) {
    for (const Profile profile : {Profile::riscv, Profile::x86, Profile::arm}) {
      for (int switches = 0; switches < 16; ++switches) {
        all.push_back({.rounding = rounding,
                       .profile = profile,
                       .tininess = is_odd(switches) ? Tininess::before_rounding : Tininess::after_rounding,
                       .flush_to_zero = is_odd(switches / 2),
                       .denormals_are_zero = is_odd(switches / 4),
                       .default_nan = is_odd(switches / 8)});
      }
    }
  }
  return all;
}

// One operand set in `rarity` is hard. A lone hard one tests the limits of the short way, which a neighbour would hide.
Columns mixed_columns(const Operation& operation, Random& random, std::size_t size, int rarity) {
  OperandSource source(operation, random);
  return {operation, size, [&] { return random.one_in(rarity) ? source.hard() : source.tame(); }};
}

// `expected` and `got` hold the same operands.
void compare_paths(const Typed& typed, Columns& expected, Columns& got, Environment env, bool exact, Tally& tally) {
  env.paths = Paths::integer;
  typed.scalar(expected, env, exact);
  for (const Paths paths : {Paths::fastest, Paths::avx2}) {
    env.paths = paths;
    got.spoil_results();
    typed.array(got, env, exact);
    if (got.has_results_of(expected)) {
      tally.add_right(static_cast<long>(got.size()));
      continue;
    }
    const Operation operation = named(typed.name);
    for (std::size_t at = 0; at < got.size(); ++at) {
      tally.expect(operation, got.operands(at), env, got.result(at), expected.result(at));
    }
  }
}

constexpr std::size_t all_halves = 1 << 16;

Columns every_first_operand(const Operation& operation) {
  return {operation, all_halves, [next = 0U]() mutable { return Operands{next++}; }};
}

}  // namespace

TEST_CASE("vectors of hard operands equal the integer path in every environment") {
  Random random(5);
  Tally tally;
  const std::vector<Environment> environments = every_environment();
  for (const Typed& typed : vector_functions()) {
    const Operation operation = named(typed.name);
    for (int round = 0; round < static_cast<int>(operation.operand_types().size()) * scale(); ++round) {
      Columns expected = mixed_columns(operation, random, 1000 + random.below(100), 1);
      Columns got = expected;
      for (const Environment& env : environments) compare_paths(typed, expected, got, env, random.one_in(2), tally);
    }
  }
  tally.finish();
}

TEST_CASE("hard operands among tame ones equal the integer path, however rare they are") {
  Random random(6);
  Tally tally;
  for (const Typed& typed : vector_functions()) {
    const Operation operation = named(typed.name);
    const bool computes = operation.function() <= Function::multiply_add;
    if (computes ? operation.result_type().width == 16 : operation.function() != Function::convert) continue;
    for (int round = 0; round < (computes ? 30 : 10) * scale(); ++round) {
      Columns expected = mixed_columns(operation, random, random.below(4000), random.pick({4, 16, 16, 64, 1000}));
      Columns got = expected;
      for (const Rounding rounding : roundings) {
        Environment env = any_environment(random);
        env.rounding = rounding;
        compare_paths(typed, expected, got, env, false, tally);
      }
    }
  }
  tally.finish();
}

TEST_CASE("vectors equal the integer path on every 16-bit operand of a root or a conversion") {
  Random random(7);
  Tally tally;
  const std::vector<Environment> environments = every_environment();
  for (const Typed& typed : vector_functions()) {
    const Operation operation = named(typed.name);
    if (operation.operand_types().size() != 1 || operation.operand_types()[0].width != 16) continue;
    Columns expected = every_first_operand(operation);
    Columns got = expected;
    for (const Environment& env : environments) {
      if (exhaustive() || random.one_in(12)) compare_paths(typed, expected, got, env, random.one_in(2), tally);
    }
  }
  tally.finish();
}

// At a scale of 2048 the second operand takes every value too.
TEST_CASE("vectors equal the integer path on every first operand of 16-bit arithmetic") {
  Random random(8);
  Tally tally;
  for (const Typed& typed : vector_functions()) {
    const Operation operation = named(typed.name);
    if (operation.operand_types().size() == 1 || operation.result_type().width != 16) continue;
    OperandSource source(operation, random);
    Columns expected = every_first_operand(operation);
    Columns got = expected;
    for (int round = 0; round < 32 * scale(); ++round) {
      constexpr unsigned odd_stride = 40503;
      const auto second = static_cast<std::uint16_t>(round * odd_stride);
      const auto third = static_cast<std::uint16_t>(source.hard()[2]);
      for (Columns* columns : {&expected, &got}) {
        std::fill_n(columns->column<std::uint16_t>(1), all_halves, second);
        std::fill_n(columns->column<std::uint16_t>(2), all_halves, third);
      }
      compare_paths(typed, expected, got, any_environment(random), false, tally);
    }
  }
  tally.finish();
}

TEST_CASE("an array may be computed in place, unaligned and without flags, and nothing past its end is stored") {
  Random random(4);
  const Operation operation = named("f64_mulAdd");
  for (const Paths paths : {Paths::fastest, Paths::avx2, Paths::integer}) {
    for (const int replaced : {0, 1, 2}) {
      Columns apart = mixed_columns(operation, random, 999, random.pick({1, 20}));
      Columns in_place = apart;
      array_runner<fpusim_f64_mulAdd_n>(apart, {.paths = Paths::integer}, false);
      const auto from_second = [&](int index) { return in_place.column<std::uint64_t>(index) + 1; };
      const std::size_t size = apart.size() - 2;
      std::uint64_t* out = from_second(replaced);
      const fpusim_env env = to_c({.paths = paths});
      fpusim_f64_mulAdd_n(from_second(0), from_second(1), from_second(2), out, nullptr, size, &env);
      CHECK(std::equal(out, out + size, apart.out<std::uint64_t>() + 1));
      CHECK(out[size] == apart.column<std::uint64_t>(replaced)[size + 1]);
    }
  }
}

TEST_CASE("the C++ array functions equal the scalar ones, for types with and without vector code") {
  Random random(9);
  constexpr std::size_t size = 203;
  std::array<std::uint16_t, size> halves{};
  std::array<std::int64_t, size> integers{};
  std::array<Flags, size> flags{};
  for (std::uint16_t& half : halves) half = static_cast<std::uint16_t>(random.bits(16));
  for (std::int64_t& integer : integers) integer = static_cast<std::int64_t>(random.bits(random.between(0, 64)));
  const Environment env{.rounding = Rounding::up, .profile = Profile::arm};
  const auto agree = [&]<class Out>(Out, const auto& array, const auto& scalar) {
    std::array<Out, size> out{};
    array(out.data());
    for (std::size_t at = 0; at < size; ++at) {
      if (Result<Out>{out[at], flags[at]} != scalar(at)) return false;
    }
    return true;
  };
  const std::uint16_t* a = halves.data();
  CHECK(agree(
      std::uint16_t{},
      [&](auto* out) {
        compute_n<Arithmetic::square_root>(bfloat16, {.a = a, .out = out, .flags = flags.data()}, size, env);
      },
      [&](std::size_t at) { return square_root(bfloat16, a[at], env); }));
  CHECK(agree(
      std::uint16_t{}, [&](auto* out) { convert_n(binary16, bfloat16, a, out, flags.data(), size, env); },
      [&](std::size_t at) { return convert(binary16, bfloat16, a[at], env); }));
  CHECK(agree(
      std::uint8_t{}, [&](auto* out) { convert_n(ocp_e4m3, binary16, a, out, flags.data(), size, env); },
      [&](std::size_t at) { return convert(ocp_e4m3, binary16, a[at], env); }));
  CHECK(agree(
      std::uint32_t{}, [&](auto* out) { from_integer_n(binary32, integers.data(), out, flags.data(), size, env); },
      [&](std::size_t at) { return from_integer(binary32, integers[at], env); }));
  CHECK(agree(
      std::int32_t{}, [&](auto* out) { to_integer_n(bfloat16, a, true, out, flags.data(), size, env); },
      [&](std::size_t at) { return to_integer<std::int32_t>(bfloat16, a[at], true, env); }));
}

#ifdef __x86_64__
TEST_CASE("vector code is chosen unless the environment forbids it" * needs("AVX2", __builtin_cpu_supports("avx2"))) {
  std::array<std::uint16_t, 35> halves{};
  const host::Batch batch{{halves.data()}, halves.data(), nullptr, halves.size()};
  for (const Paths paths : {Paths::fastest, Paths::avx2, Paths::integer}) {
    const std::size_t whole = paths == Paths::integer ? 0 : 32;
    const Environment env{.paths = paths};
    CHECK(host::compute_vectors(Arithmetic::square_root, host::element_of<Binary16>, batch, env) == whole);
    CHECK(host::convert_vectors(host::element_of<Bfloat16>, host::element_of<Binary16>, batch, false, env) == whole);
  }
}

// Under FTZ every tiny result sets MXCSR's underflow flag, and every subnormal operand sets its denormal flag. Those
// are the cases in which Intel's cores take a microcode assist.
TEST_CASE("vector code takes every operand, and the host's FPU meets no subnormal" *
          needs("AVX2", __builtin_cpu_supports("avx2"))) {
  constexpr unsigned flush_to_zero = 0x8000;
  constexpr unsigned denormal_and_underflow = 0x12;
  const auto index_of = [](const Type& type) {
    const std::array<std::string, host::KernelSet::elements> names{"f16", "bf16", "f32", "f64",
                                                                   "i32", "ui32", "i64", "ui64"};
    return std::find(names.begin(), names.end(), name_of(type)) - names.begin();
  };
  Random random(10);
  Tally tally;
  for (const Typed& typed : vector_functions()) {
    const Operation operation = named(typed.name);
    const bool computes = operation.function() <= Function::multiply_add;
    const auto to = index_of(operation.result_type());
    for (int round = 0; round < (computes ? 12 : 1) * scale(); ++round) {
      Columns columns = mixed_columns(operation, random, 2048, round % 2 == 0 ? 1 : 16);
      const host::Batch batch{{columns.column<char>(0), columns.column<char>(1), columns.column<char>(2)},
                              columns.out<char>(),
                              columns.flags(),
                              columns.size()};
      for (const host::KernelSet* set :
           {&host::avx2_kernels, host::has_avx512 ? &host::avx512_kernels : &host::avx2_kernels}) {
        const host::Kernel kernel = computes ? set->arithmetic[to][static_cast<int>(operation.function())]
                                             : set->conversions[to][index_of(operation.operand_types()[0])];
        const host::Rules rules = host::rules_of(any_environment(random));
        __builtin_ia32_ldmxcsr(host::default_modes | flush_to_zero);
        const std::size_t done = kernel(batch, rules);
        const unsigned raised = __builtin_ia32_stmxcsr();
        __builtin_ia32_ldmxcsr(host::default_modes);
        tally.expect(done == batch.size && (raised & denormal_and_underflow) == 0,
                     [&] { return operation.name() + " left elements, or met a subnormal"; });
      }
    }
  }
  tally.finish();
}

TEST_CASE("an array of whole vectors leaves MXCSR's flags as they were, as well as its modes") {
  Random random(11);
  Tally tally;
  for (const Typed& typed : vector_functions()) {
    Columns columns = mixed_columns(named(typed.name), random, 256, 1);
    for (const Paths paths : {Paths::fastest, Paths::avx2}) {
      const auto before = static_cast<unsigned>(random.one_in(2) ? random.below(1 << 16) : host::default_modes);
      __builtin_ia32_ldmxcsr(before);
      typed.array(columns, {.paths = paths}, true);
      const unsigned after = __builtin_ia32_stmxcsr();
      __builtin_ia32_ldmxcsr(host::default_modes);
      tally.expect(after == before, [&] { return std::string(typed.name) + " changed MXCSR"; });
    }
  }
  tally.finish();
}
#endif

}  // namespace fpusim::ieee754::test
