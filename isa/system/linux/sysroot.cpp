#include "isa/system/linux/sysroot.hpp"

#include <algorithm>
#include <deque>

#include "support/error.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

namespace fs = std::filesystem;

constexpr int most_links = 40;  // as in Linux

// The folders where a compiler would look for a library, likeliest first.
std::vector<fs::path> library_folders(const std::string& compiler, const fs::path& linker) {
  std::vector<fs::path> folders;
  try {
    const ProcessResult asked = run_process({compiler, "-print-file-name=" + linker.filename().string()});
    if (const fs::path file = trim(asked.output); file.is_absolute()) folders.push_back(file.parent_path());
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the libraries may be installed without the compiler
  }
  folders.emplace_back("/usr/riscv64-linux-gnu/lib");
  return folders;
}

}  // namespace

Sysroot::Sysroot(const fs::path& root) {
  if (root.empty()) return;
  std::error_code error;
  root_ = fs::canonical(root, error);
  if (error || !fs::is_directory(root_, error)) {
    throw InputError("--sysroot " + root.string() + ": " + (error ? error.message() : "not a folder"));
  }
}

Sysroot Sysroot::of_compiler(const std::string& compiler, const fs::path& linker) {
  for (const fs::path& folder : library_folders(compiler, linker)) {
    std::error_code error;
    const fs::path root = fs::canonical(folder, error).parent_path();
    // A native compiler's root would lay the whole host open.
    if (error || root == "/" || root == "/usr") continue;
    if (Sysroot sysroot(root); sysroot.find(linker, true)) return sysroot;
  }
  return Sysroot();
}

bool Sysroot::holds(const fs::path& path) const {
  return !empty() && std::mismatch(root_.begin(), root_.end(), path.begin(), path.end()).first == root_.end();
}

std::optional<fs::path> Sysroot::find(const fs::path& path, bool follow) const {
  if (empty()) return std::nullopt;
  std::deque<fs::path> parts(
      holds(path) ? std::mismatch(root_.begin(), root_.end(), path.begin()).second : path.begin(), path.end());
  fs::path reached = root_;
  for (int links = 0; !parts.empty();) {
    const fs::path part = parts.front();
    parts.pop_front();
    if (part.has_root_directory()) {
      reached = root_;
    } else if (part == "..") {
      if (reached != root_) reached = reached.parent_path();
    } else if (part != "." && !part.empty()) {
      std::error_code error;
      const fs::file_status status = fs::symlink_status(reached / part, error);
      if (error) return std::nullopt;
      if (!fs::is_symlink(status) || (parts.empty() && !follow)) {
        reached /= part;
        continue;
      }
      const fs::path target = fs::read_symlink(reached / part, error);
      if (error || ++links > most_links) return std::nullopt;
      parts.insert(parts.begin(), target.begin(), target.end());
    }
  }
  return reached;
}

bool is_searched_by_linker(const fs::path& path) {
  std::string_view text = path.native();
  if (text.starts_with("/etc/ld")) return true;
  if (text.starts_with("/usr/")) text.remove_prefix(4);
  const std::string_view folder = text.substr(0, text.find('/', 1));
  return folder == "/lib" || folder == "/lib32" || folder == "/lib64";
}

}  // namespace fpusim::isa
