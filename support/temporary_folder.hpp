#pragma once

#include <filesystem>
#include <string_view>

#include "support/interrupt.hpp"

namespace fpusim {

// A new, private folder that is removed with all it holds.
class TemporaryFolder {
 public:
  // Inside `parent`, or else inside the system's folder for temporary files.
  explicit TemporaryFolder(const std::filesystem::path& parent = {});
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }

  // Makes a file in the folder and returns its path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view contents) const;

 private:
  InterruptDelay delay_;
  std::filesystem::path path_;
};

}  // namespace fpusim
