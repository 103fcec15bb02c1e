// Keeps an output from replacing an input or another output. Files are noted where they are opened, and told apart by
// device and inode, so no command keeps a list, and it does not matter by what name or link a file was reached.
//
//   const FileGuard guard;
//   read_text("a.toml");
//   OutputFile report("./link-to-a.toml");  // throws InputError
//
// Whichever of the two is opened later is refused. An output replaces nothing until its commit, so that is in time.
#pragma once

#include <filesystem>

namespace fpusim {

// One spans a command. While there is none, the functions below do nothing: a program that uses these libraries may
// well read a file and later write it anew. Any thread may call them. They throw InputError.
class FileGuard {
 public:
  FileGuard();
  FileGuard(const FileGuard&) = delete;
  FileGuard& operator=(const FileGuard&) = delete;
  ~FileGuard();
};

// LineReader and read_text() call this themselves. Call it for a file that is read in another way, as by a tool.
// "-" is standard input; a path with no file is passed over.
void note_input(const std::filesystem::path& path);

// The files beneath this folder are fpusim's own, which it reads and rewrites at will.
void note_own_folder(const std::filesystem::path& folder);

// The stages of an output, which OutputFile notes. The first may be left out.
enum class OutputStage { reserved, opened, committing };
void note_output(const std::filesystem::path& path, OutputStage stage);

// Whether writing one would write the other, though neither need exist yet.
bool is_same_output(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace fpusim
