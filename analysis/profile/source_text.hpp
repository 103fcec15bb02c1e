// The text of the files that debug information names. A program may name any file, and a report may be passed on to
// other people, so only regular files are read whose name and contents are those of source code.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace fpusim::analysis {

class SourceText {
 public:
  // Each line is made safe to show, and cut if it is very long. There are none if the file is not read.
  const std::vector<std::string>& lines_of(const std::string& file);

 private:
  std::map<std::string, std::vector<std::string>> files_;
  std::size_t bytes_ = 0;
};

}  // namespace fpusim::analysis
