#include "support/file_guard.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "support/byte_stream.hpp"
#include "support/error.hpp"

namespace fpusim {
namespace {

namespace fs = std::filesystem;

using Inode = std::pair<dev_t, ino_t>;

struct NotedOutput {
  std::string name;
  OutputStage stage;
};

struct NotedFiles {
  std::map<Inode, std::string> inputs;
  std::map<Inode, std::string> doomed;         // the files that outputs will replace, by the output's name
  std::map<std::string, NotedOutput> outputs;  // by destination
  std::set<fs::path> own_folders;
};

std::mutex noted_lock;
std::optional<NotedFiles> noted;

std::optional<struct stat> status_of(const fs::path& path, int stream) {
  struct stat status {};
  return (path == "-" ? fstat(stream, &status) : stat(path.c_str(), &status)) == 0 ? std::optional{status}
                                                                                   : std::nullopt;
}

// A terminal, a socket or /dev/null can be both read and written with no harm.
std::optional<Inode> inode_of(const fs::path& path, int stream) {
  const auto status = status_of(path, stream);
  if (!status || !(S_ISREG(status->st_mode) || S_ISFIFO(status->st_mode))) return std::nullopt;
  return Inode{status->st_dev, status->st_ino};
}

// One text for every name of the place that an output goes to. It is empty for /dev/null, which takes any number.
std::string destination_of(const fs::path& path) {
  const auto status = status_of(path, STDOUT_FILENO);
  const auto nowhere = status_of("/dev/null", STDOUT_FILENO);
  if (status && nowhere && S_ISCHR(status->st_mode) && status->st_rdev == nowhere->st_rdev) return "";
  if (status && (path == "-" || !S_ISREG(status->st_mode))) return fmt::format("{}:{}", status->st_dev, status->st_ino);
  // A commit changes a file's inode, so here the path must serve. A link may lead to a file that is yet to be made.
  constexpr int most_links = 40;
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int links = 0; links < most_links && fs::is_symlink(target, error); ++links) {
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  return fs::weakly_canonical(target, error);
}

bool is_own(const fs::path& path) {
  std::error_code error;
  fs::path folder = fs::absolute(path, error).lexically_normal();
  while (folder.has_relative_path() && !noted->own_folders.contains(folder)) folder = folder.parent_path();
  return folder.has_relative_path();
}

[[noreturn]] void refuse_clash(const std::string& output, std::string_view role, const std::string& other) {
  throw InputError(fmt::format("{} is named twice: an output would overwrite {}{}", output, role,
                               other == output ? "" : ", " + other));
}

}  // namespace

FileGuard::FileGuard() {
  noted.emplace();
  // A simulated program may read it at any time, or never.
  if (const auto status = status_of("-", STDIN_FILENO); status && S_ISREG(status->st_mode)) note_input("-");
}

FileGuard::~FileGuard() {
  noted.reset();
}

void note_input(const fs::path& path) {
  const std::lock_guard held{noted_lock};
  if (!noted || is_own(path)) return;
  const std::optional<Inode> inode = inode_of(path, STDIN_FILENO);
  if (!inode) return;
  // It is noted first, so that the output is still refused at its commit if someone catches this error.
  noted->inputs.try_emplace(*inode, input_name(path));
  if (noted->doomed.contains(*inode)) refuse_clash(noted->doomed[*inode], "an input", input_name(path));
}

void note_own_folder(const fs::path& folder) {
  const std::lock_guard held{noted_lock};
  std::error_code error;
  if (noted) noted->own_folders.insert(fs::absolute(folder, error).lexically_normal());
}

void note_output(const fs::path& path, OutputStage stage) {
  const std::lock_guard held{noted_lock};
  if (!noted || is_own(path)) return;
  const std::string name = path == "-" ? "standard output" : path.string();
  const std::optional<Inode> inode = inode_of(path, STDOUT_FILENO);
  if (inode && noted->inputs.contains(*inode)) refuse_clash(name, "an input", noted->inputs[*inode]);
  if (stage == OutputStage::committing) {
    if (inode) noted->doomed.erase(*inode);  // the system may give its number to another file
    return;
  }

  const std::string destination = destination_of(path);
  if (destination.empty()) return;
  const auto [entry, is_new] = noted->outputs.try_emplace(destination, NotedOutput{name, stage});
  if (!is_new && entry->second.stage >= stage) refuse_clash(name, "another output", entry->second.name);
  entry->second.stage = stage;
  if (!inode) return;
  const auto [earlier, is_first] = noted->doomed.try_emplace(*inode, name);
  if (is_new && !is_first) refuse_clash(name, "another output", earlier->second);
}

bool is_same_output(const fs::path& a, const fs::path& b) {
  return destination_of(a) == destination_of(b);
}

}  // namespace fpusim
