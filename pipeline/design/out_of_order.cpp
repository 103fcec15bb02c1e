#include "pipeline/design/out_of_order.hpp"

#include <fmt/format.h>

#include "pipeline/design/host_keys.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::pipeline {
namespace {

constexpr std::array<std::string_view, work_count> work_names{
    "alu",         "branch",    "multiply",   "divide",  "load",    "store", "fp_add",
    "fp_multiply", "fp_divide", "fp_convert", "fp_misc", "fp_move", "auipc"};
constexpr std::array<std::string_view, 2> steering_names{"emptiest", "in_turn"};
constexpr std::array<std::string_view, 2> recovery_names{"at_once", "at_commit"};
constexpr std::array<std::string_view, 3> speculation_names{"never", "predicted", "always"};

constexpr int named_registers = 32;
constexpr WorkSet needed_work = set_of(Work::auipc) - 1;
constexpr WorkSet fp_work = needed_work & ~(set_of(Work::fp_add) - 1);

// An instruction takes the first free pipe, so the pipes that can do least come first.
IssueQueueList usual_queues(int width) {
  IssueQueueList queues{};
  IssueQueue& integer = queues[0] = {8 * width};
  IssueQueue& memory = queues[1] = {8 * width};
  IssueQueue& fp = queues[2] = {8 * width};
  for (int pipe = 0; pipe < width; ++pipe) {
    integer.pipes[pipe] = set_of(Work::alu);
    if (pipe >= width / 2) integer.pipes[pipe] |= set_of(Work::branch);
    if (pipe >= width * 3 / 4) integer.pipes[pipe] |= set_of(Work::multiply) | set_of(Work::divide);
    if (2 * pipe < width) memory.pipes[pipe] = set_of(Work::load) | set_of(Work::store);
    fp.pipes[pipe] = fp_work;  // the FPU's own ports and units set the limit
  }
  return queues;
}

std::vector<std::string_view> names_in(WorkSet works) {
  std::vector<std::string_view> names;
  for (int work = 0; work < work_count; ++work) {
    if ((works >> work & 1) != 0) names.push_back(work_names[work]);
  }
  return names;
}

std::string queues_text(const IssueQueueList& queues) {
  std::vector<std::string> texts;
  for (const IssueQueue& queue : queues) {
    std::vector<std::string> pipes;
    for (const WorkSet pipe : queue.pipes) {
      if (pipe != 0) pipes.push_back(fmt::format("{}", fmt::join(names_in(pipe), "+")));
    }
    if (queue.entries != 0) texts.push_back(fmt::format("{}:{}", queue.entries, fmt::join(pipes, "/")));
  }
  return texts.empty() ? "auto" : fmt::format("{}", fmt::join(texts, ", "));
}

[[noreturn]] void refuse_queue(std::string_view queue, const std::string& reason) {
  throw InputError(fmt::format("out_of_order.queues has '{}': {}", printable(queue), reason));
}

WorkSet pipe_from(std::string_view text, std::string_view queue) {
  WorkSet pipe = 0;
  for (const std::string_view word : split(text, "+")) {
    const auto* const name = std::ranges::find(work_names, trim(word));
    if (name == work_names.end()) {
      refuse_queue(queue, fmt::format("'{}' is none of {}{}", printable(trim(word)), fmt::join(work_names, ", "),
                                      did_you_mean(trim(word), work_names)));
    }
    pipe |= set_of(static_cast<Work>(name - work_names.begin()));
  }
  if (pipe == 0) refuse_queue(queue, "a pipe must take some kind of instruction");
  return pipe;
}

IssueQueue queue_from(std::string_view text) {
  const std::size_t colon = text.find(':');
  const auto entries = parse_decimal<int>(trim(text.substr(0, colon)));
  if (colon == std::string_view::npos || !entries || *entries < 1 || *entries > max_queue_entries) {
    refuse_queue(text, fmt::format("a queue is its entries, from 1 to {}, a colon and its pipes, as in 12:load/store",
                                   max_queue_entries));
  }
  const std::vector<std::string_view> pipes = split(text.substr(colon + 1), "/");
  if (pipes.empty() || pipes.size() > max_pipes)
    refuse_queue(text, fmt::format("a queue has 1 to {} pipes", max_pipes));
  IssueQueue queue{*entries};
  for (std::size_t i = 0; i < pipes.size(); ++i) queue.pipes[i] = pipe_from(pipes[i], text);
  return queue;
}

bool read_queues(IssueQueueList& queues, std::string_view text) {
  queues = {};
  if (trim(text) == "auto") return true;
  int count = 0;
  for (const std::string_view item : split(text, ",[]")) {
    if (trim(item).empty()) continue;
    if (count == max_issue_queues) {
      throw InputError(fmt::format("out_of_order.queues can have at most {} queues", max_issue_queues));
    }
    queues[count++] = queue_from(trim(item));
  }
  return count > 0;
}

Words queue_words(IssueQueueList& queues) {
  return {[&queues] { return queues_text(queues); },
          [&queues](std::string_view text) { return read_queues(queues, text); },
          "auto, or a list of ENTRIES:PIPE/PIPE, where a pipe is kinds of instruction such as alu+multiply"};
}

std::optional<Impossibility> check_registers(const char* key, int registers) {
  if (registers > named_registers) return std::nullopt;
  return Impossibility{fmt::format("{} is {}, but renaming needs more than the {} registers that a program names", key,
                                   registers, named_registers),
                       {key}};
}

std::optional<Impossibility> check_forward_lead(const Host& host, int lead) {
  const int latency = std::min(host.load_latency, host.load_latency_to(true));
  if (lead < latency) return std::nullopt;
  return Impossibility{
      fmt::format("out_of_order.forward_lead is {}, but a load takes {}: its result would be there before its data",
                  lead, counted(latency, "cycle")),
      {"out_of_order.forward_lead", "host.load_latency", "host.fp_load_latency"}};
}

// Both halves of a conversion enter their queues in one cycle.
std::optional<Impossibility> check_split_conversions(const OutOfOrder& core) {
  const auto is_too_small = [&](const IssueQueue& queue) {
    const bool converts = (queue.works() & set_of(Work::fp_convert)) != 0;
    const bool moves = (queue.works() & (set_of(Work::fp_misc) | set_of(Work::fp_move))) != 0;
    return converts && moves && std::min(queue.entries, core.queue_ports) < 2;
  };
  if (!core.split_conversions || std::ranges::none_of(core.queues, is_too_small)) return std::nullopt;
  return Impossibility{
      "out_of_order.split_conversions puts two micro-ops into a queue that converts and moves, so that queue needs at "
      "least 2 entries, and out_of_order.queue_ports must not be 1",
      {"out_of_order.split_conversions", "out_of_order.queues", "out_of_order.queue_ports"}};
}

}  // namespace

OutOfOrder OutOfOrder::filled_in(const Host& host) const {
  OutOfOrder core = *this;
  const auto fill = [](int& size, int usual) { size = size != 0 ? size : usual; };
  fill(core.dispatch_width, host.issue_width);
  fill(core.commit_width, core.dispatch_width);
  fill(core.reorder_buffer, 32 * core.dispatch_width);
  fill(core.integer_registers, named_registers + core.reorder_buffer);
  fill(core.fp_registers, named_registers + core.reorder_buffer);
  fill(core.load_queue, (core.reorder_buffer + 1) / 2);
  fill(core.queue_ports, 2 * core.dispatch_width);
  if (queues[0].entries == 0) core.queues = usual_queues(host.issue_width);
  return core;
}

void add_out_of_order_keys(const KeyAdder& add, OutOfOrder& core) {
  constexpr Range width{0, max_host_width};
  constexpr Range size{0, 1024};
  constexpr Range delay{0, max_host_latency};
  add("out_of_order.dispatch_width", &core.dispatch_width, width,
      "Instructions renamed and put into issue queues in a cycle; 0 is host.issue_width");
  add("out_of_order.commit_width", &core.commit_width, width,
      "Entries that leave the reorder buffer in a cycle; 0 is the dispatch width");
  add("out_of_order.reorder_buffer", &core.reorder_buffer, size,
      "Entries of the reorder buffer; 0 is 32 times the dispatch width");
  add("out_of_order.instructions_per_entry", &core.instructions_per_entry, {1, 4},
      "Arithmetic instructions, dispatched together, that may share an entry of the reorder buffer");
  add("out_of_order.early_commit", &core.early_commit, {},
      "An instruction may commit before its result is written, once it can no longer trap");
  add("out_of_order.fp_write_latency", &core.fp_write_latency, {0, max_latency},
      "The least cycles from an FP operation's issue to its write; a result that comes sooner is forwarded until then");
  add("out_of_order.integer_registers", &core.integer_registers, size,
      "Physical integer registers, more than 32; 0 is 32 more than the reorder buffer's entries");
  add("out_of_order.fp_registers", &core.fp_registers, size,
      "Physical FP registers, more than 32; 0 is 32 more than the reorder buffer's entries");
  add("out_of_order.release_delay", &core.release_delay, {1, max_host_latency},
      "Cycles from a commit to the dispatch that takes the physical register it freed");
  add("out_of_order.queues", queue_words(core.queues), {}, "The issue queues and their pipes");
  add("out_of_order.queue_ports", &core.queue_ports, width,
      "Entries that one queue takes in a cycle; 0 for all that come");
  add("out_of_order.steering", choice(&core.steering, steering_names), {},
      "Which of several queues takes a micro-op: the emptiest with room, or each in turn from the first, room or not");
  add("out_of_order.whole_groups", &core.whole_groups, {},
      "The instructions that are decoded together wait together for registers and entries");
  add("out_of_order.queue_delay", &core.queue_delay, {0, 16},
      "Cycles more from dispatch to issue, unless the queue is empty and so is bypassed");
  add("out_of_order.auipc_latency", &core.auipc_latency, {1, 2}, "Cycles for which auipc holds its pipe");
  add("out_of_order.moves_borrow_pipes", &core.moves_borrow_pipes, {},
      "A move between the register files takes a pipe of the other side too, in the next cycle");
  add("out_of_order.move_bypass", &core.move_bypass, {},
      "An instruction that is dispatched together with a move reads the move's source, and need not wait for the move");
  add("out_of_order.split_conversions", &core.split_conversions, {},
      "A conversion to or from an integer is two micro-ops: the conversion, and a move between the register files");
  add("out_of_order.recovery", choice(&core.recovery, recovery_names), {},
      "Whether dispatch resumes once a mispredicted branch has executed, or only after its commit and all older "
      "results");
  add("out_of_order.restart_delay", &core.restart_delay, delay,
      "Cycles from the pipeline's being empty to a dispatch that waited for that");
  add("out_of_order.csr_latency", &core.csr_latency, {1, max_host_latency},
      "Latency of a CSR access or a system instruction, which runs alone");
  add("out_of_order.load_queue", &core.load_queue, size,
      "The oldest loads that may issue before they commit; 0 is half of the reorder buffer's entries");
  add("out_of_order.load_speculation", choice(&core.load_speculation, speculation_names), {},
      "When a load may pass an older store whose address is unknown");
  add("out_of_order.dependence_entries", &core.dependence_entries, {1, 256},
      "Pairs of a load and a store that the dependence predictor remembers");
  add("out_of_order.ordered_loads", &core.ordered_loads, {},
      "A load that finds a younger load of the same bytes already issued flushes the pipeline, as a store does");
  add("out_of_order.forward_lead", &core.forward_lead, delay,
      "Cycles after its issue until which a load can catch the data of an older store");
  add("out_of_order.replay_delay", &core.replay_delay, delay,
      "Cycles more until a load that found the older store not ready issues again");
  add("out_of_order.write_buffer", &core.write_buffer, {0, 64},
      "If not 0, writes share the data cache's port with loads and stores, and so many blocks may wait for it");
  add("out_of_order.write_buffer_bytes", &core.write_buffer_bytes, {1, 64},
      "Size of the aligned block in which stores merge into one write, a power of two");
}

std::optional<Impossibility> find_impossible_out_of_order(const Design& design) {
  if (design.host.kind != HostKind::out_of_order) return std::nullopt;
  const OutOfOrder core = design.out_of_order.filled_in(design.host);
  if (auto objection = check_registers("out_of_order.integer_registers", core.integer_registers)) return objection;
  if (auto objection = check_registers("out_of_order.fp_registers", core.fp_registers)) return objection;

  if (auto objection = check_forward_lead(design.host, core.forward_lead)) return objection;

  WorkSet lacking = needed_work;
  for (const IssueQueue& queue : core.queues) lacking &= ~queue.works();
  if (lacking == 0) return check_split_conversions(core);
  return Impossibility{fmt::format("out_of_order.queues has no pipe for {}: such an instruction could never issue",
                                   fmt::join(names_in(lacking), ", ")),
                       {"out_of_order.queues"}};
}

}  // namespace fpusim::pipeline
