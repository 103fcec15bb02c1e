// The system calls on files.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "isa/program.hpp"
#include "isa/system/allowed_folders.hpp"
#include "isa/system/call.hpp"
#include "isa/system/linux/sysroot.hpp"
#include "support/descriptor.hpp"

namespace fpusim::isa {

// The standard streams look like pipes whatever they are, and files have no times. Otherwise the C library would buffer
// differently at a terminal, and the same program would not always take the same cycles.
class Files {
 public:
  explicit Files(const ProgramOptions& options);

  // Nothing if the call is not one of these. Throws CallError.
  std::optional<std::int64_t> perform(const Call& call);

  // Reads at most `size` bytes into the program's memory: at an offset if given, else at the file's position.
  std::int64_t read(const Call& call, int number, std::uint64_t address, std::uint64_t size,
                    std::optional<std::uint64_t> offset = {});
  // To the program's standard output, as it was at the start.
  void print(char c) const;

  // Where on the host an open file is; empty for a standard stream.
  const std::filesystem::path& path_of(int number) const { return file(number).path; }
  // Which of poll's events hold. A read or a write is always said to be possible, and then waits if it must.
  int poll(int number, int events) const;

  // For a dynamically linked program, whose linker looks for libraries, and for $ORIGIN at the program's own path.
  void serve_linker(Sysroot sysroot, std::filesystem::path program);
  const Sysroot& sysroot() const { return sysroot_; }

  // The first path that the guard refused, if any.
  const std::string& refused_path() const { return refused_path_; }

 private:
  struct File {
    int host;
    std::shared_ptr<Descriptor> owner{};  // null for a standard stream
    std::filesystem::path path{};
    int flags = 0;
  };
  enum class Use : std::uint8_t { target, link, entry };  // what a path leads to, its last part, or that to be changed

  const File& file(int number) const;
  int seekable(int number) const;
  int add(File file, int lowest = 0);
  std::filesystem::path host_path(const Call& call, int index, Use use);
  // As host_path(), for a call that changes nothing, and so may also reach the sysroot.
  std::filesystem::path path_to_read(const Call& call, int index, Use use);
  std::filesystem::path absolute_path(const Call& call, int index) const;

  std::int64_t write(const Call& call, int number, std::uint64_t address, std::uint64_t size,
                     std::optional<std::uint64_t> offset = {});
  std::int64_t transfer_vector(const Call& call, bool writes);
  std::int64_t open(const Call& call);
  std::int64_t status_at(const Call& call);
  std::int64_t status(const Call& call, int number, std::uint64_t address) const;
  std::filesystem::path working_folder() const;
  std::int64_t change_folder(const Call& call);
  std::int64_t control(const Call& call);
  std::int64_t list_folder(const Call& call) const;
  std::int64_t read_link(const Call& call);
  std::optional<std::int64_t> perform_rv64(const Call& call);

  AllowedFolders allowed_;
  Sysroot sysroot_;
  std::filesystem::path linked_program_;
  std::filesystem::path working_folder_;  // empty while it is fpusim's
  int console_;
  int input_copy_;
  std::map<int, File> files_;
  std::string refused_path_;
};

}  // namespace fpusim::isa
