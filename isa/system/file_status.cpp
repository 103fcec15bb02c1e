#include "isa/system/file_status.hpp"

#include <array>

#include "isa/system/call_numbers.hpp"

namespace fpusim::isa {
namespace {

// RV64's struct stat.
struct Status {
  std::uint64_t device, inode;
  std::uint32_t mode, links, user, group;
  std::uint64_t special_device, padding, size, block_size, blocks;
  std::array<std::uint64_t, 7> times;
};
static_assert(sizeof(Status) == 128);

// struct statx, which is the same on every Linux.
struct ExtendedStatus {
  std::uint32_t known_fields, block_size;
  std::uint64_t attributes;
  std::uint32_t links, user, group, mode;
  std::uint64_t inode, size, blocks;
  std::array<std::uint64_t, 25> rest;
};
static_assert(sizeof(ExtendedStatus) == 256);

ExtendedStatus extended(const Status& status) {
  constexpr std::uint32_t fields_of_stat = 0x7ff;
  return {fields_of_stat, page_size, 0, status.links, 0, 0, status.mode, status.inode, status.size, status.blocks, {}};
}

}  // namespace

std::int64_t give_status(const Call& call, std::uint64_t address, const struct stat& host) {
  Status status{};
  status.device = host.st_dev;
  status.inode = host.st_ino;
  status.mode = host.st_mode;
  status.links = 1;
  status.size = host.st_size;
  status.block_size = page_size;
  status.blocks = (status.size + 511) / 512;
  if (call.number == sys::statx) {
    const ExtendedStatus more = extended(status);
    call.write(address, &more, sizeof more);
  } else {
    call.write(address, &status, sizeof status);
  }
  return 0;
}

}  // namespace fpusim::isa
