// Whole runs: exhaustive, shared out, and reported.
#include "support/temporary_folder.hpp"
#include "testbench/tests/verify_setup.hpp"

namespace fpusim::testbench::verify {

TEST_CASE("an exhaustive run meets a lone wrong input exactly once in each mode") {
  const auto lone = [](const ieee754::Operands& operands, Rounding, Result& result) {
    if (operands[0] == AnyBits(0x1b) && operands[1] == AnyBits(0x0d)) result.flags ^= flag::invalid;
  };
  const Results results = Setup{tampered("e2m2_add", lone)}.run({{.exhaustive = true}});
  CHECK(results.checked() == 32 * 32 * 5);
  CHECK(results.mismatches() == 5);
  CHECK(results.operations[0].coverage.hit == results.operations[0].coverage.reachable);
  CHECK_THROWS_WITH(Setup{}.run({{.exhaustive = true}}), doctest::Contains("more than 36 bits"));
}

TEST_CASE("the batches of a default run share the cases out, so that together they hit every bin") {
  const Setup setup{{.units = {{"f64_mulAdd", 0}, {"f16_add", 0}}}, full_data_pins};
  const Results results = setup.run({{.count = 200'000}});
  for (const OperationResults& operation : results.operations) {
    CHECK(operation.checked == 100'000);
    CHECK(operation.coverage.holes == Titles{});
  }
}

TEST_CASE("coverage that is complete early is saved alike however a run is shared out") {
  const Setup setup{{.units = {{"e3m3_mul", 0}}}, full_data_pins};
  const Results plain = setup.run({{.count = 20'000}});
  CHECK(plain.operations[0].coverage.holes == Titles{});
  CHECK(to_json(setup.run({.plan = {.count = 20'000}, .threads = 3})) == to_json(plain));
}

TEST_CASE("shards, and threads, give exactly the results of a plain run") {
  const Setup setup{
      {.units = {{"f32_mul", 3}, {"f32_add", 2}}, .environment = {.flush_to_zero = true}, .fault = Fault::late_mode}};
  const TemporaryFolder folder;
  std::vector<std::string> files;
  for (const std::uint64_t shard : {3, 1, 2}) {
    files.push_back(folder.write(std::to_string(shard), to_json(setup.run({{.count = 768}, shard, 3}))));
  }
  const Description description = setup.description();
  const std::string plain = to_json(setup.run({{.count = 768}}));
  CHECK(to_json(merge_shards(description, files)) == plain);
  CHECK(to_json(setup.run({.plan = {.count = 768}, .threads = 3})) == plain);

  CHECK_THROWS_WITH(merge_shards(description, {files[0], files[1]}), "shard 2/3 is missing");
  CHECK_THROWS_WITH(merge_shards(description, {files[0], files[0]}), doctest::Contains("shard 3 is given twice"));
  files[2] = folder.write("2", to_json(setup.run({{.count = 768, .seed = 2}, 2, 3})));
  CHECK_THROWS_WITH(merge_shards(description, files), doctest::Contains("not the first file's"));
  const auto merge_edited = [&](std::string_view before, std::string_view after) {
    merge_shards(description,
                 {folder.write("x", std::string(plain).replace(plain.find(before), before.size(), after))});
  };
  CHECK_THROWS_WITH(merge_edited(R"("breaches": 0)", R"("breaches": -1)"), doctest::Contains("-1 is not a count"));
  CHECK_THROWS_WITH(merge_edited(R"("shard_count": 1)", R"("shard_count": 0)"), doctest::Contains("no shard 1/0"));
  CHECK_THROWS_WITH(merge_shards(description, {folder.write("x", "{}")}),
                    doctest::Contains("not what verify --json writes"));
}

TEST_CASE("a run that checked nothing fails, in JUnit too, where text stays text") {
  Results results{.top = "a<b>&\"c\""};
  CHECK(!results.passed());
  const std::string xml = to_junit(results);
  CHECK(contains(xml, R"(failures="1")"));
  CHECK(contains(xml, R"(name="a&#60;b&#62;&#38;&#34;c&#34;")"));
}

}  // namespace fpusim::testbench::verify
