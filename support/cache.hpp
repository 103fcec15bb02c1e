// Files that are slow to make, kept by a digest of everything that goes into them.
//
//   const auto library = cached_file("rtl", Digest{}.add(source).add(flags), [&](const auto& folder) {
//     compile(source, flags, folder / "model.so");
//     return folder / "model.so";
//   });
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace fpusim {

// 128-bit FNV-1a. It tells contents apart; it is no defence against someone who forges them.
class Digest {
 public:
  Digest& add(std::string_view text);
  std::string hex() const;

 private:
  void add_byte(unsigned char byte);

  unsigned __int128 state_ = static_cast<unsigned __int128>(0x6c62272e07bb0142) << 64 | 0x62b821756295c58d;
};

// $FPUSIM_CACHE, or else fpusim under $XDG_CACHE_HOME or ~/.cache.
std::filesystem::path cache_folder();

// The cache's file for the digest. If it is missing or damaged, `make` gets an empty folder and returns the file that
// it made there. The file appears whole or not at all, and a second process waits for it. Throws InputError.
std::filesystem::path cached_file(std::string_view kind, const Digest& digest,
                                  const std::function<std::filesystem::path(const std::filesystem::path&)>& make);

}  // namespace fpusim
