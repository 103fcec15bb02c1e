#include "support/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "support/descriptor.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/process_tree.hpp"

namespace fpusim {
namespace {

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw InputError(fmt::format("cannot make a pipe: {}", strerror(errno)));
    reading = Descriptor(ends[0]);
    writing = Descriptor(ends[1]);
  }

  Descriptor reading;
  Descriptor writing;
};

// A running program, which does not outlive an exception.
class Child {
 public:
  explicit Child(pid_t id) : id_(id) {}
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ == 0) return;
    end_process_tree(id_);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) continue;
  }

  // A thread that is blocked in waitpid() cannot be woken. The program has closed its output, so the wait is short.
  int wait() {
    using namespace std::chrono_literals;
    int status = W_EXITCODE(EXIT_FAILURE, 0);
    for (auto pause = 1ms; waitpid(id_, &status, WNOHANG) == 0; pause = std::min(2 * pause, 50ms)) wait_for({}, pause);
    id_ = 0;
    return status;
  }

 private:
  pid_t id_;
};

std::vector<char*> pointers_to(const std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  std::transform(strings.begin(), strings.end(), pointers.begin(),
                 [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  return pointers;
}

std::vector<std::string> environment_with(const std::vector<std::string>& settings) {
  std::vector<std::string> environment = settings;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::string_view name = text.substr(0, text.find('=') + 1);
    const auto replaces = [&](const std::string& setting) { return setting.starts_with(name); };
    if (std::none_of(settings.begin(), settings.end(), replaces)) environment.emplace_back(text);
  }
  return environment;
}

pid_t spawn(const std::vector<std::string>& arguments, const ProcessOptions& options, int output, int errors) {
  const std::filesystem::path program = find_program(arguments.at(0));
  if (program.empty()) {
    const std::string advice = options.package.empty() ? "" : fmt::format(" (Debian package {})", options.package);
    throw InputError(
        fmt::format("cannot find the program '{}'; install it{}, or put it in PATH", arguments[0], advice));
  }
  note_input(program);
  note_input(options.input);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, options.input.c_str(), O_RDONLY, 0);
  if (options.capture != Capture::nothing) {
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, options.capture == Capture::apart ? errors : output, STDERR_FILENO);
  }
  if (!options.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, options.folder.c_str());
  pid_t id = 0;
  const int error = posix_spawn(&id, program.c_str(), &actions, nullptr, pointers_to(arguments).data(),
                                pointers_to(environment_with(options.environment)).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw InputError(fmt::format("cannot run '{}': {}", arguments[0], std::strerror(error)));
  return id;
}

// Reads both pipes at once, since a program that fills either one would otherwise wait for ever.
void collect(int output, int errors, const ProcessOptions& options, ProcessResult& result) {
  std::array<pollfd, 2> pipes{{{output, POLLIN, 0}, {errors, POLLIN, 0}}};
  std::vector<char> buffer(1 << 16);
  std::size_t line_start = 0;
  while (pipes[0].fd >= 0 || pipes[1].fd >= 0) {
    wait_for(pipes);
    for (pollfd& pipe : pipes) {
      if (pipe.revents == 0) continue;
      const ssize_t count = read(pipe.fd, buffer.data(), buffer.size());
      if (count > 0) (pipe.fd == output ? result.output : result.errors).append(buffer.data(), count);
      if (count == 0 || (count < 0 && errno != EINTR)) pipe.fd = -1;
    }
    while (options.on_line && line_start < result.output.size()) {
      const std::size_t end = std::min(result.output.find('\n', line_start), result.output.size());
      if (end == result.output.size() && pipes[0].fd >= 0) break;
      options.on_line(std::string_view(result.output).substr(line_start, end - line_start));
      line_start = end + 1;
    }
  }
}

}  // namespace

std::string ProcessResult::ending() const {
  if (signal != 0) return fmt::format("was ended by signal {} ({})", signal, strsignal(signal));
  return fmt::format("exited with status {}", exit_code);
}

ProcessResult run_process(const std::vector<std::string>& arguments, const ProcessOptions& options) {
  const InterruptDelay delay;
  throw_if_interrupted();
  Pipe output;
  Pipe errors;
  Child child(spawn(arguments, options, output.writing.number(), errors.writing.number()));
  output.writing.close();
  errors.writing.close();
  ProcessResult result;
  collect(output.reading.number(), errors.reading.number(), options, result);
  const int status = child.wait();
  throw_if_interrupted();  // Ctrl-C reaches the program too, and that is no failure of its own
  result.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  result.exit_code = result.signal != 0 ? 128 + result.signal : WEXITSTATUS(status);
  return result;
}

std::filesystem::path find_program(const std::string& name) {
  const auto runnable = [](const std::filesystem::path& path) {
    std::error_code ignored;
    const bool found = std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
    return found ? std::filesystem::absolute(path) : std::filesystem::path();
  };
  if (name.find('/') != std::string::npos) return runnable(name);
  const char* variable = std::getenv("PATH");
  const std::string_view folders = variable != nullptr ? variable : "/usr/local/bin:/usr/bin:/bin";
  for (std::size_t start = 0; start <= folders.size();) {
    const std::size_t end = std::min(folders.find(':', start), folders.size());
    std::filesystem::path path = runnable(std::filesystem::path(folders.substr(start, end - start)) / name);
    if (!path.empty()) return path;
    start = end + 1;
  }
  return {};
}

}  // namespace fpusim
