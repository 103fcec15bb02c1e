// The HTML report, as headless Chromium draws it.
#include "cli/tests/pages.hpp"

namespace fpusim::cli {
namespace {

// The page's body once it and then `script` have run, without the scripts and their data.
std::string drawn(const Scratch& scratch, const std::string& script) {
  std::string page = scratch.read("report.html");
  page.insert(page.rfind("</body>"), "<script>" + script + "</script>");
  const std::string url = "file://" + scratch.write("driven.html", page).string();
  const ProcessResult browser = scratch.run(
      {"chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
       "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
       "--user-data-dir=" + (scratch.path() / "profile").string(), "--window-size=1280,900", "--dump-dom", url});
  REQUIRE_MESSAGE(browser.succeeded(), browser.errors);
  const std::size_t body = browser.output.find("<body");
  REQUIRE(body != std::string::npos);
  return browser.output.substr(body, browser.output.find("<script", body) - body);
}

TEST_CASE("the page of a long run is small, draws every part, and follows scrolling and clicks") {
  const Scratch scratch;
  scratch.write("loop.s", "fdiv.d f1, f2, f3\nfmadd.d f4, f1, f2, f3\n");
  REQUIRE(scratch.fpusim({"run", "loop.s", "--iterations", "2e6", "--html", "report.html"}).succeeded());
  CHECK(scratch.read("report.html").size() < 2'000'000);

  const std::string body = drawn(scratch, R"(
    const firstRow = () => byId("diagram-view").querySelector("text[text-anchor=end]").textContent;
    const note = (name, value) => document.body.setAttribute(`data-${name}`, value);
    const scrollTo = (y) => { byId("diagram").scrollTo(0, y); byId("diagram").dispatchEvent(new Event("scroll")); };
    scrollTo(0);
    note("top", firstRow());
    scrollTo(100 * Diagram.rowHeight);
    note("scrolled", firstRow());
    const box = byId("activity").getBoundingClientRect();
    byId("activity").firstChild.dispatchEvent(new MouseEvent("click", { clientX: box.right - 1 }));
    note("late", firstRow() > 3700000);
    document.querySelector("#functions .link").click();
  )");
  CHECK_HAS(body, R"(<body class="drawn" data-top="0" data-scrolled="100" data-late="true">)");
  CHECK_HAS(body, "<dd>4,000,000</dd>");
  CHECK_HAS(body, "an operand is still in an FPU unit");
  CHECK_HAS(body, "cycles by cause</text>");
  CHECK_HAS(body, "class=\"arrow\"");
  CHECK_HAS(body, " on <code>fdiv.d ft1, ft2, ft3</code>");
  CHECK_HAS(body, "among the 2 hottest");
  CHECK(body.find("NaN") == std::string::npos);
  CHECK(body.find("undefined") == std::string::npos);
}

TEST_CASE("the page of an out-of-order run with long misses is small, colours every cause, and draws fetch to commit") {
  const Scratch scratch;
  scratch.write("loop.s", "ld a1, 0(a0)\nld a2, 1024(a0)\nbeqz zero, 1f\nnop\n1: fdiv.d f1, f1, f2\n");
  const ProcessResult result = scratch.shell(
      "fpusim run loop.s --iterations 5000 --html report.html --set host.kind=out_of_order --set branch.predictor=none "
      "--set cache.size_kib=1 --set cache.ways=1 --set cache.miss_penalty=10000");
  REQUIRE_MESSAGE(result.succeeded(), result.errors);
  CHECK(scratch.read("report.html").size() < 2'000'000);

  const std::string body = drawn(scratch, R"(
    const note = (name, value) => document.body.setAttribute(`data-${name}`, value);
    note("coloured", causeNames.every((name) => getComputedStyle(document.body).getPropertyValue(`--${name}`)));
    note("adds-up", sum(run.activity.flatMap((stretch) => stretch.cycles)) === run.cycles);
  )");
  CHECK_HAS(body, R"(<body class="drawn" data-coloured="true" data-adds-up="true">)");
  for (const char* part : {"out_of_order host", "an instruction committed", "C commit", "branch_mispredictions",
                           R"(class="mark">dcache_miss<)", "</span>mispredicted</td>"}) {
    CHECK_HAS(body, part);
  }
  CHECK(body.find("in_order.window") == std::string::npos);
  CHECK(body.find("NaN") == std::string::npos);
  CHECK(body.find("undefined") == std::string::npos);
}

TEST_CASE("the pages of runs and of a log have the figures of their JSON, and answer to mouse and keyboard") {
  const Scratch scratch;
  scratch.copy_in("traces/samples");
  make_page(scratch, "short", "fpusim run traces/samples/normalize.s --iterations 3");
  make_page(scratch, "long", "fpusim run traces/samples/numerics.c --what-if");
  make_page(scratch, "region", "fpusim run traces/samples/nbody.c --config c910 --function kick");

  scratch.write("trapped.s", R"(
    .macro function which
    .type a_very_long_name_of_which_the_\which\()_differs_only_in_its_middle_from_the_other_one, @function
    a_very_long_name_of_which_the_\which\()_differs_only_in_its_middle_from_the_other_one:
    .rept 60; fmul.s f1, f0, f0; fmv.s f2, f1; .endr
    .endm
    .globl _start
    _start: li a0, 0x7f000000; fmv.w.x f0, a0
    function first; function second; unimp
  )");
  make_page(scratch, "trapped", "fpusim run trapped.s", 1);

  scratch.write("thirds.s",
                "li a0, 7; fcvt.s.w f1, a0; li a0, 3; fcvt.s.w f2, a0; fdiv.s f3, f1, f2; fmv.x.w a1, f2\n"
                "fsw f3, 0(sp)\n");
  REQUIRE(scratch.shell("fpusim run thirds.s --commit-log - | sed s/40155555/40155557/ > wrong.log").succeeded());
  make_page(scratch, "log", "fpusim run wrong.log", 1);
  use_pages(scratch, {"short", "long", "region", "trapped", "log"});
}

TEST_CASE("a page's chart and diagram are the same however the run is executed and timed") {
  const Scratch scratch;
  for (const std::string design : {"default", "cva6", "c910"}) {
    const auto drawing = [&](const std::string& option) {
      const ProcessResult result =
          scratch.fpusim({"run", samples / "fft.c", "--config", design, "--html", "-", option});
      REQUIRE_MESSAGE(result.succeeded(), result.errors);
      return result.output.substr(result.output.find("\"activity\":["));
    };
    const std::string translated = drawing("--engine=fast");
    CHECK_MESSAGE((drawing(design == "cva6" ? "--no-translate" : "--engine=systemc") == translated), design);
  }
}

TEST_CASE("names that look like markup stay text, even on the page of a few instructions") {
  const Scratch scratch;
  const std::string name = "<!--<script>{{data}}<i>&\xff.s";
  scratch.write(name, R"(
    .globl _start
    _start: j "</script><img src=x>"
    .type "</script><img src=x>", @function
    "</script><img src=x>": fdiv.d f1, f0, f0; li a0, 0; li a7, 93; ecall
  )");
  const ProcessResult result = scratch.fpusim({"run", name, "--html", "report.html"});
  REQUIRE_MESSAGE(result.succeeded(), result.errors);
  const std::string body = drawn(scratch, "");
  CHECK_HAS(body, "<body class=\"drawn\">");
  CHECK_HAS(body, "&lt;!--&lt;script&gt;{{data}}&lt;i&gt;&amp;");
  CHECK_HAS(body, "&lt;/script&gt;&lt;img src=x&gt;");
  CHECK_HAS(body, "The first NaN was made by #1");
  CHECK(body.find("<img") == std::string::npos);
}

}  // namespace
}  // namespace fpusim::cli
