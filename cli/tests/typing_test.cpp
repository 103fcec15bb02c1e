// Input as people type, paste and save it.
#include "cli/tests/desk.hpp"

namespace fpusim::cli {

TEST_CASE("--set takes numbers as options do, and any word for true or false") {
  const Desk desk;
  const auto printed = [&](const std::string& settings) { return desk.shell("fpusim config " + settings).output; };
  for (const std::string number : {"1e3", "1,000", "1_000", "1.0E+3", "0x3e8"}) {
    CHECK_HAS(printed("--set cache.miss_penalty=" + number), "miss_penalty = 1000\n");
  }
  for (const std::string word : {"no", "No", "FALSE", "0", "off"})
    CHECK_HAS(printed("--set fpu.bypass=" + word), "bypass = false");
  for (const std::string word : {"yes", "True", "1"})
    CHECK_HAS(printed("--set div.exact_exit=" + word + " --set fpu.write_ports=2"), "exact_exit = true");
  for (const std::string bad : {"fma.latency=1,5", "fma.latency=2.5", "fma.latency=1.55e1", "fma.latency=true"}) {
    desk.check_refused("fpusim config --set " + bad, "must be a whole number");
  }
  desk.check_refused("fpusim config --set fpu.bypass=2", "true or false");
}

TEST_CASE("a slip in a TOML file is named, with what to write") {
  const Desk desk;
  for (const auto& [line, cause] : std::initializer_list<std::pair<std::string, std::string>>{
           {"fpu.bypass = no", "write fpu.bypass = false"},
           {"fpu.bypass = True  # as in Python", "write fpu.bypass = true"},
           {"extends = “quad”", "curly quote"},
           {"extends = quad", "write extends = \"quad\""},
           {"extends = nano.toml", "write extends = \"nano.toml\""},
           {"fpu.extensions = [f, d]", "needs quotes"},
           {"cache.miss_penalty = 1,000", "write cache.miss_penalty = 1000"},
           {"extends: quad", "not :"},
           {"fma.latency =", "has no value"}}) {
    desk.write("DESIGN.TOML", "# mine\n" + line + "\n");
    desk.check_refused("fpusim config DESIGN.TOML", "DESIGN.TOML:2: ");
    desk.check_refused("fpusim config DESIGN.TOML", cause);
  }
}

TEST_CASE("a range that is too long, and a log after too much other text, are told the limit") {
  const Desk desk;
  desk.write("list.s", "nop\n");
  desk.check_refused("fpusim sweep list.s --vary fma.latency=1..99999999999", "at most 100,000 points");
  desk.check_refused("fpusim sweep list.s --vary fma.latency=1..99999999999999999999999", "at most 100,000 points");
  desk.check_refused("fpusim sweep list.s --vary fma.latency=1..x", "ends in a whole number");
  desk.check_refused("yes | fpusim run -", "first 1,000,000 lines");
}

TEST_CASE("copies of a unit that one issue a cycle cannot use draw a warning") {
  const Desk desk;
  const auto warns = [&](const std::string& settings) {
    return desk.shell("fpusim config --set fma.count=2 " + settings).errors.find("fma.count has no effect") !=
           std::string::npos;
  };
  CHECK(warns(""));
  CHECK(warns("--set host.kind=out_of_order --set host.issue_width=4 --set fpu.issue_ports=1"));
  CHECK_FALSE(warns("--set host.issue_width=2"));
  CHECK_FALSE(warns("--set fma.interval.f64=2"));
}

TEST_CASE("vectors may be a spreadsheet's CSV, or in the style of $readmemh") {
  const Desk desk;
  const std::string check = "fpusim vectors check --op f32_add V.TXT";
  for (const std::string text :
       {"a,b,result,flags\r\n3F800000,3F800000,40000000,0\r\n\"3F800000\";\"33800000\";\"3F800000\";\"01\"\r\n,,,\r\n",
        "/* a b\n3F800000 3F800000 00000000 00\n*/ @0\n3f800000_3f800000_40000000_00 // one\n@1 "
        "3F800000338000003F80000001\n",
        "3F80_0000, 3F80_0000, 4000_0000, 00\n0x3F800000\t0x33800000\t0x3F800000\t0x01\n"}) {
    desk.write("V.TXT", text);
    CHECK(desk.json(check)["checked"] == 2);
  }
  for (const std::string text : {"3F800000,3F800000,4.00E+07,0\n", "3F800000,3F800000,4000000,0\n",
                                 "3F8000003F80000040000000\n", "3F800000,3F800000,40000000,0\na,b,result,flags\n"}) {
    desk.write("V.TXT", text);
    desk.check_refused(check, "V.TXT:");
  }
}

TEST_CASE("pasted assembly runs as written on every engine, from a pipe too") {
  const Desk desk;
  desk.write("body.txt",
             "f: fld fa0, 0(a0)\ncall exp\nli a1, 0\nfsd fa0, 0(a1)\nfadd.d fa1, fa0, fa0\nbnez a1, f\nret\n");
  for (const std::string command : {"fpusim run body.txt", "fpusim cosim - <body.txt",
                                    "fpusim run body.txt --engine systemc --set host.kind=out_of_order"}) {
    const nlohmann::json result = desk.json(command + " --as-written --iterations 100");
    CHECK(result["instructions"] == 700);
    CHECK(result["stalls"]["branch"] == 0);
  }
}

}  // namespace fpusim::cli
