#include "isa/system/own_headers.hpp"

#include <utility>

#include "support/output_file.hpp"

namespace fpusim::isa {

void write_own_headers(const TemporaryFolder& folder) {
  static constexpr std::pair<std::string_view, std::string_view> headers[] = {
#include "own_headers.inc"
  };
  make_folder(folder.path() / "fpusim");
  for (const auto& [name, text] : headers) folder.write(std::filesystem::path{"fpusim"} / name, text);
}

}  // namespace fpusim::isa
