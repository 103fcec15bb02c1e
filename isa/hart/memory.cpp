#include "isa/hart/memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <iterator>

namespace fpusim::isa {
namespace {

static_assert(std::endian::native == std::endian::little, "values are copied to and from memory as they are");

// Calls visit(page, offset in the page, offset in the range, size) for the part of a range in each page.
template <class Visit>
void for_each_piece(std::uint64_t address, std::size_t size, Visit visit) {
  for (std::size_t done = 0; done < size;) {
    const std::uint64_t offset = (address + done) % page_size;
    const std::size_t piece = std::min<std::size_t>(size - done, page_size - offset);
    visit(page_floor(address + done), offset, done, piece);
    done += piece;
  }
}

}  // namespace

void PageCache::forget(std::uint64_t start, std::uint64_t end) {
  const std::uint64_t count = std::min<std::uint64_t>((end - start) / page_size, size);
  for (std::uint64_t i = 0; i < count; ++i) pages_[slot(start + i * page_size)] = no_page;
}

std::shared_ptr<std::byte> Memory::allocate(std::uint64_t size) {
  if (size > limit - allocated_) return nullptr;
  void* host = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (host == MAP_FAILED) return nullptr;
  allocated_ += size;
  return {static_cast<std::byte*>(host), [this, size](std::byte* storage) {
            munmap(storage, size);
            allocated_ -= size;
          }};
}

bool Memory::insert(std::uint64_t start, Region region) {
  if (!region.storage) return false;
  unmap(start, region.end);
  regions_.emplace(start, std::move(region));
  return true;
}

bool Memory::map(std::uint64_t start, std::uint64_t end, Permissions permissions) {
  return start < end && insert(start, {end, permissions, allocate(end - start), start, ~std::uint64_t{0}});
}

bool Memory::map_repeating(std::uint64_t start, std::uint64_t end, std::uint64_t period) {
  return insert(start, {end, readable | writable, allocate(period), 0, period - 1});
}

std::pair<Memory::Regions::iterator, Memory::Regions::iterator> Memory::isolate(std::uint64_t start,
                                                                                std::uint64_t end) {
  for (const std::uint64_t cut : {start, end}) {
    const auto after = regions_.lower_bound(cut);
    if (after == regions_.begin()) continue;
    Region& before = std::prev(after)->second;
    if (before.end <= cut) continue;
    regions_.emplace(cut, before);
    before.end = cut;
  }
  reads.forget(start, end);
  writes.forget(start, end);
  const auto first = regions_.lower_bound(start);
  const auto last = regions_.lower_bound(end);
  code_changed |= std::any_of(first, last, [](const auto& entry) { return entry.second.permissions & executable; });
  return {first, last};
}

void Memory::unmap(std::uint64_t start, std::uint64_t end) {
  const auto [first, last] = isolate(start, end);
  regions_.erase(first, last);
  if (start < full_end_ && end > full_start_) full_start_ = std::min(end, full_end_);
}

void Memory::protect(std::uint64_t start, std::uint64_t end, Permissions permissions) {
  for (auto [entry, last] = isolate(start, end); entry != last; ++entry) entry->second.permissions = permissions;
}

void Memory::move(std::uint64_t start, std::uint64_t end, std::uint64_t to) {
  const auto [first, last] = isolate(start, end);
  const Regions moved(first, last);
  unmap(start, end);
  for (auto [address, region] : moved) {
    region.end += to - start;
    region.origin += to - start;
    regions_.emplace(address + (to - start), std::move(region));
  }
}

bool Memory::is_free(std::uint64_t start, std::uint64_t end) const {
  const auto after = regions_.lower_bound(end);
  return after == regions_.begin() || std::prev(after)->second.end <= start;
}

std::optional<std::uint64_t> Memory::find_free(std::uint64_t size, std::uint64_t top) {
  if (top != full_end_) full_start_ = full_end_ = top;
  top = full_start_;
  for (auto below = std::make_reverse_iterator(regions_.lower_bound(top)); below != regions_.rend(); ++below) {
    if (below->second.end <= top && top - below->second.end >= size) return top - size;
    if (top == full_start_ && below->second.end >= top) full_start_ = below->first;
    top = below->first;
  }
  return top > size ? std::optional(top - size) : std::nullopt;
}

const Memory::Region* Memory::find(std::uint64_t address) const {
  const auto after = regions_.upper_bound(address);
  if (after == regions_.begin()) return nullptr;
  const Region& region = std::prev(after)->second;
  return address < region.end ? &region : nullptr;
}

std::byte* Memory::host_page(std::uint64_t page) const {
  const Region& region = *find(page);
  return region.storage.get() + ((page - region.origin) & region.offset_mask);
}

std::optional<Permissions> Memory::permissions_at(std::uint64_t address) const {
  const Region* region = find(address);
  return region != nullptr ? std::optional(region->permissions) : std::nullopt;
}

bool Memory::allows(std::uint64_t address, std::uint64_t size, Permissions permissions) const {
  while (size != 0) {
    const Region* region = find(address);
    if (region == nullptr || (region->permissions & permissions) != permissions) return false;
    size -= std::min(size, region->end - address);
    address = region->end;
  }
  return true;
}

bool Memory::read(std::uint64_t address, void* data, std::size_t size, Permissions permissions) {
  if (permissions == readable && reads.holds_misaligned(address, size)) {
    std::copy_n(reads.host(address), size, static_cast<std::byte*>(data));
    return true;
  }
  if (!allows(address, size, permissions)) return false;
  for_each_piece(address, size, [&](std::uint64_t page, std::uint64_t offset, std::size_t done, std::size_t piece) {
    std::byte* host = host_page(page);
    std::memcpy(static_cast<std::byte*>(data) + done, host + offset, piece);
    if (permissions == readable) reads.add(page, host);
  });
  return true;
}

bool Memory::write(std::uint64_t address, const void* data, std::size_t size) {
  if (writes.holds_misaligned(address, size)) {
    std::copy_n(static_cast<const std::byte*>(data), size, writes.host(address));
    return true;
  }
  if (!allows(address, size, writable)) return false;
  for_each_piece(address, size, [&](std::uint64_t page, std::uint64_t offset, std::size_t done, std::size_t piece) {
    std::byte* host = host_page(page);
    std::memcpy(host + offset, static_cast<const std::byte*>(data) + done, piece);
    const bool is_watched = watched_ && (page == page_floor(*watched_) || page == page_floor(*watched_ + 7));
    if (!is_watched) writes.add(page, host);
  });
  for (unsigned byte = 0; watched_ && byte < 8; ++byte) {
    if (*watched_ + byte - address < size) watched_bytes |= static_cast<std::uint8_t>(1U << byte);
  }
  return true;
}

void Memory::watch(std::uint64_t address) {
  watched_ = address;
  writes.forget(page_floor(address), page_ceiling(address + 8));
}

}  // namespace fpusim::isa
