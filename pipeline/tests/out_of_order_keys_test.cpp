#include <doctest/doctest.h>

#include "pipeline/design/config.hpp"
#include "pipeline/tests/random_host.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::pipeline {
namespace {

const std::string every_kind =
    "alu+branch+multiply+divide+load+store+fp_add+fp_multiply+fp_divide+fp_convert+fp_misc+fp_move";

// What is said of the settings, without their place.
std::string objection_to(std::vector<std::string> settings) {
  for (std::string& setting : settings) setting.insert(0, "out_of_order.");
  settings.insert(settings.begin(), "host.kind=out_of_order");
  try {
    load_configuration("default", settings);
  } catch (const InputError& error) {
    const std::string message = error.what();
    return message.substr(message.find(": out_of_order.") + 2);
  }
  return "accepted";
}

}  // namespace

TEST_CASE("issue queues read the same from an array, from one text and from --set") {
  const TemporaryFolder folder;
  const auto from_file = [&](const std::string& value) {
    return load_configuration(folder.write("a.toml", "[out_of_order]\nqueues = " + value)).design.out_of_order.queues;
  };
  const IssueQueueList queues{
      {{8, {set_of(Work::alu) | set_of(Work::divide)}}, {12, {set_of(Work::load), set_of(Work::store)}}}};
  CHECK(from_file("[\n  \"8: alu + divide\",\n  \"12: load / store\",\n]") == queues);
  CHECK(from_file("\"8:alu+divide, 12:load/store\"") == queues);
  CHECK(load_configuration("default", {"out_of_order.queues=8:alu+divide,12:load/store"}).design.out_of_order.queues ==
        queues);
  CHECK(load_configuration("c910", {"out_of_order.queues=auto"}).design.out_of_order.queues == IssueQueueList{});
}

TEST_CASE("a list of issue queues that cannot be read, or cannot run every instruction, is refused with the reason") {
  const auto of_queues = [](const std::string& text) { return objection_to({"queues=" + text}); };
  CHECK(of_queues("1:" + every_kind) == "accepted");
  CHECK(of_queues("8:alu+branch+multiply+divide+load+store+fp_add+fp_multiply+fp_misc+fp_move") ==
        "out_of_order.queues has no pipe for fp_divide, fp_convert: such an instruction could never issue");
  CHECK(of_queues("8:alu+multipy").ends_with("did you mean 'multiply'?"));
  for (const char* text : {"alu", "0:alu", "257:alu", "99999999999:alu", "-1:alu"}) {
    CHECK(of_queues(text).ends_with("from 1 to 256, a colon and its pipes, as in 12:load/store"));
  }
  CHECK(of_queues("8:") == "out_of_order.queues has '8:': a queue has 1 to 8 pipes");
  CHECK(of_queues("8:alu/alu/alu/alu/alu/alu/alu/alu/alu").ends_with("a queue has 1 to 8 pipes"));
  CHECK(of_queues("8:alu/+").ends_with("a pipe must take some kind of instruction"));
  CHECK(of_queues("1:alu,1:alu,1:alu,1:alu,1:alu,1:alu,1:alu,1:alu,1:alu") ==
        "out_of_order.queues can have at most 8 queues");
  for (const char* text : {"8", "[]", ","}) CHECK(of_queues(text).starts_with("out_of_order.queues must be auto, or"));
}

TEST_CASE("an out-of-order host that could not dispatch some instruction is refused") {
  CHECK(objection_to({"fp_registers=32"}) ==
        "out_of_order.fp_registers is 32, but renaming needs more than the 32 registers that a program names");
  CHECK(objection_to({"integer_registers=1"}).starts_with("out_of_order.integer_registers is 1, but"));
  CHECK(objection_to({"split_conversions=true"}) == "accepted");
  for (const std::string& narrow : {"queues=1:" + every_kind, std::string{"queue_ports=1"}}) {
    CHECK(objection_to({"split_conversions=true", narrow}).starts_with("out_of_order.split_conversions puts two"));
  }
  CHECK(objection_to({"forward_lead=2"}).starts_with("out_of_order.forward_lead is 2, but a load takes 2 cycles"));
}

TEST_CASE("any out-of-order design loads back from its printed form, and from its settings") {
  const TemporaryFolder folder;
  Random random{1};
  for (int i = 0; i < 50; ++i) {
    const Design design = test::random_design(random, HostKind::out_of_order);
    CHECK(load_configuration(folder.write("a.toml", to_toml(design))).design == design);
    CHECK(load_configuration("default", to_settings(design)).design == design);
  }
}

}  // namespace fpusim::pipeline
