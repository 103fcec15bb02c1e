// A program's address space: regions of host memory, behind two small translation caches.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>

namespace fpusim::isa {

// The bits are those of Linux's PROT_READ, PROT_WRITE and PROT_EXEC.
using Permissions = unsigned;
inline constexpr Permissions readable = 1, writable = 2, executable = 4;

inline constexpr std::uint8_t whole_word = 0xff;  // as Memory::watched_bytes
inline constexpr std::uint64_t page_size = 4096;

constexpr std::uint64_t page_floor(std::uint64_t address) {
  return address & ~(page_size - 1);
}
constexpr std::uint64_t page_ceiling(std::uint64_t address) {
  return page_floor(address + page_size - 1);
}

// Direct-mapped, from a page to where the host holds it.
class PageCache {
 public:
  static constexpr std::size_t size = 4096;

  PageCache() { pages_.fill(no_page); }

  // An access that is misaligned keeps some low bits and so misses: a hit never crosses a page.
  bool holds(std::uint64_t address, std::uint64_t bytes) const {
    return pages_[slot(address)] == (address & ~(page_size - bytes));
  }
  bool holds_misaligned(std::uint64_t address, std::uint64_t bytes) const {
    return bytes <= page_size - address % page_size && holds(address, 1);
  }
  std::byte* host(std::uint64_t address) const {
    return reinterpret_cast<std::byte*>(address + offsets_[slot(address)]);  // NOLINT(performance-no-int-to-ptr)
  }

  void add(std::uint64_t page, std::byte* host) {
    pages_[slot(page)] = page;
    offsets_[slot(page)] = reinterpret_cast<std::uintptr_t>(host) - page;
  }
  void forget(std::uint64_t start, std::uint64_t end);

  // For translated code.
  const std::uint64_t* pages() const { return pages_.data(); }
  const std::uintptr_t* offsets() const { return offsets_.data(); }

 private:
  static constexpr std::uint64_t no_page = ~std::uint64_t{0};
  static std::size_t slot(std::uint64_t address) { return address / page_size % size; }

  std::array<std::uint64_t, size> pages_;
  std::array<std::uintptr_t, size> offsets_{};
};

// Every range is whole pages, from `start` to just before `end`.
class Memory {
 public:
  // The most bytes that may be mapped at one time. The host provides a page only when it is touched.
  static constexpr std::uint64_t limit = std::uint64_t{64} << 30;

  Memory() = default;
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;

  // Puts zeros in place of whatever was there; false if the limit or the host refuses.
  bool map(std::uint64_t start, std::uint64_t end, Permissions permissions);
  // Like map(), but backed by only `period` bytes, a power of two, which repeat across the range.
  bool map_repeating(std::uint64_t start, std::uint64_t end, std::uint64_t period);
  void unmap(std::uint64_t start, std::uint64_t end);
  void protect(std::uint64_t start, std::uint64_t end, Permissions permissions);
  // Gives what is mapped in a range new addresses from `to` on, which must be free.
  void move(std::uint64_t start, std::uint64_t end, std::uint64_t to);

  bool is_free(std::uint64_t start, std::uint64_t end) const;
  // The start of the highest gap of this size that ends by `top`.
  std::optional<std::uint64_t> find_free(std::uint64_t size, std::uint64_t top);
  std::optional<Permissions> permissions_at(std::uint64_t address) const;
  // Whether each of these bytes, which need not be whole pages, is mapped with all the permissions.
  bool allows(std::uint64_t address, std::uint64_t size, Permissions permissions) const;

  // These do all or, returning false, nothing.
  bool read(std::uint64_t address, void* data, std::size_t size, Permissions permissions = readable);
  bool write(std::uint64_t address, const void* data, std::size_t size);

  // The fast way to the pages that read() and write() have lately used.
  PageCache reads;
  PageCache writes;

  // Makes write() note which of the eight bytes at an address it changes, a bit for each in `watched_bytes`.
  void watch(std::uint64_t address);
  std::uint8_t watched_bytes = 0;

  // Set when executable memory is unmapped or protected anew, for whoever has decoded it to clear.
  bool code_changed = false;

 private:
  struct Region {
    std::uint64_t end;
    Permissions permissions;
    std::shared_ptr<std::byte> storage;  // shared by the pieces of a region that was split
    std::uint64_t origin;                // the address of its first byte
    std::uint64_t offset_mask;
  };
  using Regions = std::map<std::uint64_t, Region>;

  std::shared_ptr<std::byte> allocate(std::uint64_t size);
  bool insert(std::uint64_t start, Region region);
  const Region* find(std::uint64_t address) const;
  std::byte* host_page(std::uint64_t page) const;
  // Splits regions at both ends of a range that is about to change, and returns those inside it.
  std::pair<Regions::iterator, Regions::iterator> isolate(std::uint64_t start, std::uint64_t end);

  std::uint64_t allocated_ = 0;  // declared first, because freeing a region lowers it
  Regions regions_;
  // A range with no gap, which find_free() need not search again.
  std::uint64_t full_start_ = 0;
  std::uint64_t full_end_ = 0;
  std::optional<std::uint64_t> watched_;
};

}  // namespace fpusim::isa
