// The HTML report, as headless Chromium draws it.
#include "cli/tests/program.hpp"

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
