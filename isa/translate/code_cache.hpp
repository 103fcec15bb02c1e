// The bounded memory of translated code, and of the data that it refers to. No page is ever both writable and
// executable: the code is never patched, and jumps from block to block through pointers among the data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <type_traits>

namespace fpusim::isa {

class CodeCache {
 public:
  // One block's code takes no more, and nor does its data.
  static constexpr std::size_t room_for_block = std::size_t{32} << 10;

  // Each of the code and the data gets this many bytes, a multiple of the page size. They lie side by side, so that
  // code reaches data by relative addresses.
  explicit CodeCache(std::size_t bytes);
  CodeCache(const CodeCache&) = delete;
  CodeCache& operator=(const CodeCache&) = delete;
  ~CodeCache();

  // False if the host has refused the memory, or to run code in it.
  bool works() const { return works_; }
  bool is_full() const { return std::max(code_used_, data_used_) + room_for_block > bytes_; }
  // Drops all code and data.
  void clear();

  // The room for the next piece of code. Some earlier code cannot run until close().
  std::span<std::uint8_t> open();
  void close(std::size_t bytes_written);

  template <class T>
  std::span<T> make(std::size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= 8);
    T* const first = reinterpret_cast<T*>(code_ + bytes_ + data_used_);
    data_used_ += (count * sizeof(T) + 7) / 8 * 8;
    std::uninitialized_value_construct_n(first, count);
    return {first, count};
  }

 private:
  void protect(std::size_t from, std::size_t to, int protection);

  std::size_t bytes_;
  std::uint8_t* code_;
  bool works_;
  std::size_t code_used_ = 0;  // the pages up to here are executable, and the later ones writable
  std::size_t data_used_ = 0;
};

}  // namespace fpusim::isa
