// Names for addresses, from an ELF's symbol table or from the markers in a trace.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/descriptor.hpp"

namespace fpusim::isa {

struct Symbol {
  std::string_view name;  // lasts as long as the table
  std::uint64_t start;
  std::uint64_t end;  // just past it
};

// An ELF file that has source lines. It is kept open, since one that fpusim compiled is deleted at once.
struct DebugFile {
  std::shared_ptr<const Descriptor> descriptor;
  std::uint64_t base;  // what its addresses were moved up by
};

class Symbols {
 public:
  // A size of 0 is unknown: the symbol then reaches to the next. Every name can be looked up, but of several at one
  // address the first added names it, and a symbol added inside one of known size does not split it.
  void add(std::string_view name, std::uint64_t address, std::uint64_t size = 0);

  // Those of another file, such as a library.
  void add_all(const Symbols& others);
  // The name for the addresses in a range that no symbol holds, as most of a stripped library's are.
  void add_file(std::string_view name, std::uint64_t start, std::uint64_t end);

  void add_debug_file(DebugFile file);
  const std::vector<DebugFile>& debug_files() const { return debug_files_; }

  std::optional<Symbol> at(std::uint64_t address) const;
  std::optional<Symbol> named(std::string_view name) const;  // the lowest, if there are several

  // "main+0x1c", "main", or nothing if no symbol holds the address. The name is demangled.
  std::string describe(std::uint64_t address) const;

  // Calls `visit` with each symbol, in order of name.
  void for_each(const std::function<void(const Symbol&)>& visit) const;

  bool empty() const { return by_name_.empty(); }
  std::size_t size() const { return size_; }

 private:
  struct Extent {
    std::uint64_t start;
    std::uint64_t size;
  };
  Symbol resolve(const std::string& name, Extent extent) const;

  // Static functions may share a name, so each has a map from start to size.
  std::map<std::string, std::map<std::uint64_t, std::uint64_t>, std::less<>> by_name_;
  std::map<std::uint64_t, std::pair<std::string, Extent>> by_address_;
  std::map<std::uint64_t, std::pair<std::string, Extent>> files_;
  std::vector<DebugFile> debug_files_;
  std::size_t size_ = 0;
};

}  // namespace fpusim::isa
