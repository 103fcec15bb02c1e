#include "support/process_tree.hpp"

#include <dirent.h>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <fstream>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "support/text.hpp"

namespace fpusim {
namespace {

using Processes = std::vector<pid_t>;

// Nothing if the process has ended. /proc gives "ID (NAME) STATE PARENT ...", and the name may hold anything.
std::optional<pid_t> parent_if_running(pid_t id) {
  std::string line;
  std::getline(std::ifstream{fmt::format("/proc/{}/stat", id)}, line, '\0');
  std::istringstream fields{line.substr(line.rfind(')') + 1)};
  char state = 0;
  pid_t parent = 0;
  fields >> state >> parent;
  return fields && state != 'Z' ? std::optional{parent} : std::nullopt;
}

Processes all_processes() {
  Processes all;
  const std::unique_ptr<DIR, int (*)(DIR*)> folder{opendir("/proc"), closedir};
  for (const dirent* entry = nullptr; folder && (entry = readdir(folder.get())) != nullptr;) {
    if (const auto id = parse_decimal<pid_t>(entry->d_name)) all.push_back(*id);
  }
  return all;
}

void signal_each(const Processes& processes, int number) {
  for (const pid_t id : processes) kill(id, number);
}

// Each is stopped when it is found, so that it neither starts another unseen nor ends and leaves its own orphaned.
void stop_and_add_descendants(Processes& tree) {
  signal_each(tree, SIGSTOP);
  for (std::size_t known = 0; known != tree.size();) {
    known = tree.size();
    for (const pid_t id : all_processes()) {
      const std::optional<pid_t> parent = parent_if_running(id);
      if (!parent || std::ranges::count(tree, *parent) == 0 || std::ranges::count(tree, id) != 0) continue;
      kill(id, SIGSTOP);
      tree.push_back(id);
    }
  }
}

}  // namespace

void end_process_tree(pid_t root) {
  using namespace std::chrono_literals;
  Processes tree{root};
  for (const int number : {SIGTERM, SIGKILL}) {
    stop_and_add_descendants(tree);
    signal_each(tree, number);
    signal_each(tree, SIGCONT);
    const auto deadline = std::chrono::steady_clock::now() + 500ms;
    while (!tree.empty() && std::chrono::steady_clock::now() < deadline) {
      std::this_thread::sleep_for(2ms);
      std::erase_if(tree, [](pid_t id) { return !parent_if_running(id); });
    }
  }
  kill(root, SIGKILL);  // in case there is no /proc to tell that it still runs
}

}  // namespace fpusim
