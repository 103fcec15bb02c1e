#include "isa/system/linux/address_space.hpp"

#include <sys/mman.h>

#include "isa/system/call_numbers.hpp"
#include "isa/system/elf.hpp"

namespace fpusim::isa {
namespace {

constexpr std::uint64_t stack_guard_size = 1 << 20;
constexpr std::size_t most_symbols = 1 << 21;  // a program may map a library any number of times

AddressRange pages_of(std::uint64_t start, std::uint64_t size) {
  const std::uint64_t end = page_ceiling(start + size);
  if (start % page_size != 0 || end < start || end - start < size) throw CallError{EINVAL};
  return {start, end};
}

// RISC-V has no pages that can only be written.
Permissions permissions_of(std::uint64_t protection) {
  return (protection & (readable | writable | executable)) | ((protection & writable) != 0 ? readable : 0);
}

}  // namespace

void AddressSpace::start(std::uint64_t heap, Symbols& symbols) {
  first_break_ = break_ = heap;
  symbols_ = &symbols;
}

std::uint64_t AddressSpace::move_break(std::uint64_t wanted) {
  if (wanted < first_break_ || page_ceiling(wanted) < wanted) return break_;
  const std::uint64_t old_end = page_ceiling(break_);
  const std::uint64_t new_end = page_ceiling(wanted);
  if (new_end < old_end) memory_.unmap(new_end, old_end);
  if (new_end <= old_end || (memory_.is_free(old_end, new_end) && memory_.map(old_end, new_end, readable | writable))) {
    break_ = wanted;
  }
  return break_;
}

std::optional<std::uint64_t> AddressSpace::find_room(std::uint64_t size) {
  return memory_.find_free(size, top_ - stack_size - stack_guard_size);
}

// A file's mapping is a copy of it, so one that is shared may not be written.
std::int64_t AddressSpace::map(const Call& call) {
  const int flags = call.as_int(3);
  const bool has_file = (flags & MAP_ANONYMOUS) == 0;
  if (call[1] == 0) return -EINVAL;
  if (call[1] > Memory::limit) return -ENOMEM;
  if (has_file && (flags & MAP_SHARED) != 0 && (call[2] & writable) != 0) return -ENODEV;
  const std::uint64_t size = page_ceiling(call[1]);
  const std::optional<std::uint64_t> start =
      (flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) != 0 ? pages_of(call[0], size).start : find_room(size);
  if (!start || *start + size > top_) return -ENOMEM;
  if ((flags & MAP_FIXED_NOREPLACE) != 0 && !memory_.is_free(*start, *start + size)) return -EEXIST;
  if (!memory_.map(*start, *start + size, readable | writable)) return -ENOMEM;
  const std::uint64_t offset = call.xlen == 32 ? call[5] * page_size : call[5];
  try {
    if (has_file) files_.read(call, call.as_int(4), *start, size, offset);
  } catch (const CallError&) {
    memory_.unmap(*start, *start + size);
    throw;
  }
  memory_.protect(*start, *start + size, permissions_of(call[2]));
  if (has_file && (call[2] & executable) != 0) learn_symbols(call.as_int(4), offset, {*start, *start + size});
  return *start;
}

void AddressSpace::learn_symbols(int file, std::uint64_t offset, AddressRange pages) {
  const std::filesystem::path& path = files_.path_of(file);
  if (symbols_ == nullptr || symbols_->size() > most_symbols || !starts_as_elf(path)) return;
  symbols_->add_all(read_library_symbols(path, path.string(), offset, pages.start));
  symbols_->add_file(path.filename().string(), pages.start - offset, pages.end);
}

std::int64_t AddressSpace::protect(const Call& call) {
  if (!memory_.allows(call[0], call[1], 0)) return -ENOMEM;
  AddressRange pages = pages_of(call[0], call[1]);
  // The dynamic linker thus makes the whole stack executable, for a library that needs it so.
  if ((call[2] & PROT_GROWSDOWN) != 0) {
    if (pages.start < top_ - stack_size || pages.end > top_) return -EINVAL;
    pages.start = top_ - stack_size;
  }
  memory_.protect(pages.start, pages.end, permissions_of(call[2]));
  return 0;
}

// No byte is copied, and what is added is zeros, even to the mapping of a file.
std::int64_t AddressSpace::remap(const Call& call) {
  const int flags = call.as_int(3);
  const bool is_fixed = (flags & MREMAP_FIXED) != 0;
  const AddressRange old = pages_of(call[0], call[1]);
  if ((flags != 0 && (flags & ~MREMAP_FIXED) != MREMAP_MAYMOVE) || call[1] == 0 || call[2] == 0) return -EINVAL;
  const std::optional<Permissions> permissions = memory_.permissions_at(old.start);
  if (!permissions || memory_.permissions_at(old.end - 1) != permissions) return -EFAULT;
  if (call[2] > Memory::limit) return -ENOMEM;
  const std::uint64_t size = page_ceiling(call[2]);
  const std::uint64_t kept = std::min(size, old.end - old.start);

  std::optional<std::uint64_t> start = old.start;
  if (is_fixed) {
    const AddressRange wanted = pages_of(call[4], size);
    if (wanted.end > top_ || (wanted.start < old.end && old.start < wanted.end)) return -EINVAL;
    start = wanted.start;
  } else if (size > kept &&
             (old.end > top_ || old.start + size > top_ || !memory_.is_free(old.end, old.start + size))) {
    start = flags == MREMAP_MAYMOVE ? find_room(size) : std::nullopt;
  }
  if (!start) return -ENOMEM;
  if (*start != old.start && !memory_.allows(old.start, kept, *permissions)) return -EFAULT;
  if (size > kept && !memory_.map(*start + kept, *start + size, *permissions)) return -ENOMEM;

  memory_.unmap(old.start + kept, old.end);
  if (*start != old.start) {
    memory_.unmap(*start, *start + kept);
    memory_.move(old.start, old.start + kept, *start);
  }
  return *start;
}

std::optional<std::int64_t> AddressSpace::perform(const Call& call) {
  switch (call.number) {
    case sys::brk: return move_break(call[0]);
    case sys::mmap: return map(call);
    case sys::munmap: memory_.unmap(call[0], pages_of(call[0], call[1]).end); return 0;
    case sys::mprotect: return protect(call);
    case sys::mremap: return remap(call);
    // MADV_DONTNEED promises zeros, so it is refused. Other advice changes nothing that a program can see.
    case sys::madvise: return call[2] == MADV_DONTNEED ? -EINVAL : 0;
    case sys::riscv_flush_icache: memory_.code_changed = true; return 0;
    default: return std::nullopt;
  }
}

}  // namespace fpusim::isa
