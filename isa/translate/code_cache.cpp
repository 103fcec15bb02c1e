#include "isa/translate/code_cache.hpp"

#include <sys/mman.h>

#include "isa/hart/memory.hpp"

namespace fpusim::isa {

CodeCache::CodeCache(std::size_t bytes)
    : bytes_(bytes),
      code_(static_cast<std::uint8_t*>(
          mmap(nullptr, 2 * bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0))),
      works_(code_ != MAP_FAILED) {}

CodeCache::~CodeCache() {
  if (code_ != MAP_FAILED) munmap(code_, 2 * bytes_);
}

void CodeCache::protect(std::size_t from, std::size_t to, int protection) {
  works_ = works_ && mprotect(code_ + page_floor(from), page_ceiling(to) - page_floor(from), protection) == 0;
}

void CodeCache::clear() {
  protect(0, code_used_, PROT_READ | PROT_WRITE);
  code_used_ = data_used_ = 0;
}

std::span<std::uint8_t> CodeCache::open() {
  protect(code_used_, code_used_, PROT_READ | PROT_WRITE);
  return {code_ + code_used_, works_ ? room_for_block : 0};
}

void CodeCache::close(std::size_t bytes_written) {
  constexpr std::size_t alignment = 32;  // a block is often a loop
  protect(code_used_, code_used_ + bytes_written, PROT_READ | PROT_EXEC);
  code_used_ += (bytes_written + alignment - 1) / alignment * alignment;
}

}  // namespace fpusim::isa
