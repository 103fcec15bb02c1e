#include "isa/debug_info.hpp"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <gelf.h>

#include <filesystem>
#include <map>
#include <optional>

#include "support/descriptor.hpp"

namespace fpusim::isa {
namespace {

constexpr std::uint64_t most_debug_bytes = std::uint64_t{1} << 30;  // of a file's sections, once they are inflated
constexpr int deepest_scope = 128;

std::string text_attribute(Dwarf_Die& die, unsigned name) {
  Dwarf_Attribute attribute;
  const char* text = dwarf_formstring(dwarf_attr_integrate(&die, name, &attribute));
  return text != nullptr ? text : "";
}

Dwarf_Word number_attribute(Dwarf_Die& die, unsigned name) {
  Dwarf_Attribute attribute;
  Dwarf_Word number = 0;
  return dwarf_formudata(dwarf_attr(&die, name, &attribute), &number) == 0 ? number : 0;
}

bool has_bounded_sections(Elf* elf) {
  std::uint64_t left = most_debug_bytes;
  for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf, section)) != nullptr;) {
    GElf_Shdr header;
    GElf_Chdr compressed;
    if (gelf_getshdr(section, &header) == nullptr) return false;
    if ((header.sh_flags & SHF_ALLOC) != 0) continue;
    const std::uint64_t size = gelf_getchdr(section, &compressed) != nullptr ? compressed.ch_size : header.sh_size;
    if (size > left) return false;
    left -= size;
  }
  return true;
}

}  // namespace

// Which of some numbered things holds each address. One that is added later covers those before it.
class AddressOwners {
 public:
  void add(Dwarf_Die& die, std::size_t owner) {
    Dwarf_Addr base = 0, start = 0, end = 0;
    for (std::ptrdiff_t next = 0; (next = dwarf_ranges(&die, next, &base, &start, &end)) > 0;) {
      // The linker leaves code that it discarded at address 0.
      if (start == 0 || start >= end) continue;
      const std::optional<std::size_t> beyond = at(end);
      from_.erase(from_.lower_bound(start), from_.upper_bound(end));
      from_.insert({{start, owner}, {end, beyond}});
    }
  }

  std::optional<std::size_t> at(std::uint64_t address) const {
    const auto after = from_.upper_bound(address);
    return after == from_.begin() ? std::nullopt : std::prev(after)->second;
  }

 private:
  std::map<std::uint64_t, std::optional<std::size_t>> from_;
};

// What one source file was compiled to.
class CompilationUnit {
 public:
  explicit CompilationUnit(const Dwarf_Die& die) : die_(die) {}

  std::vector<SourceFrame> frames_at(std::uint64_t address) {
    Dwarf_Line* row = dwarf_getsrc_die(&die_, address);
    int line = 0;
    if (row == nullptr || dwarf_lineno(row, &line) != 0) return {};
    if (!is_read_) read_scopes(die_, std::nullopt, 0);
    is_read_ = true;

    std::vector<SourceFrame> frames{{path_of(dwarf_linesrc(row, nullptr, nullptr)), line, {}}};
    for (auto index = innermost_.at(address); index; index = scopes_[*index].caller) {
      Dwarf_Die& scope = scopes_[*index].die;
      frames.back().function = text_attribute(scope, DW_AT_name);
      if (!scopes_[*index].caller) break;
      frames.push_back({file_of_call(scope), static_cast<int>(number_attribute(scope, DW_AT_call_line)), {}});
    }
    // Line 0 marks code that belongs to no one line.
    std::erase_if(frames, [](const SourceFrame& frame) { return frame.line <= 0 || frame.file.empty(); });
    return frames;
  }

 private:
  // A function, or a copy of one that is inlined in another scope.
  struct Scope {
    Dwarf_Die die;
    std::optional<std::size_t> caller;
  };

  void read_scopes(Dwarf_Die& parent, std::optional<std::size_t> enclosing, int depth) {
    Dwarf_Die die;
    if (depth > deepest_scope || dwarf_child(&parent, &die) != 0) return;
    do {
      // Entries lie in the order of this walk. Damaged links could have it visit them over and over.
      if (dwarf_dieoffset(&die) <= last_offset_) return;
      last_offset_ = dwarf_dieoffset(&die);
      const int tag = dwarf_tag(&die);
      std::optional<std::size_t> scope = enclosing;
      if (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine) {
        scope = scopes_.size();
        innermost_.add(die, scopes_.size());
        scopes_.push_back({die, tag == DW_TAG_subprogram ? std::nullopt : enclosing});
      }
      read_scopes(die, scope, depth + 1);
    } while (dwarf_siblingof(&die, &die) == 0);
  }

  std::string file_of_call(Dwarf_Die& inlined) {
    Dwarf_Files* files = nullptr;
    if (dwarf_getsrcfiles(&die_, &files, nullptr) != 0) return {};
    return path_of(dwarf_filesrc(files, number_attribute(inlined, DW_AT_call_file), nullptr, nullptr));
  }

  // libdw keeps one copy of each name, so its address stands for it.
  const std::string& path_of(const char* name) {
    const auto [entry, is_new] = paths_.try_emplace(name);
    if (is_new && name != nullptr) {
      const std::filesystem::path folder = text_attribute(die_, DW_AT_comp_dir);
      // libdw has put the folder before some names already, which matters only if it is relative.
      const bool has_folder = std::string_view(name).starts_with(folder.string() + '/');
      entry->second = (has_folder ? std::filesystem::path(name) : folder / name).lexically_normal();
    }
    return entry->second;
  }

  Dwarf_Die die_;
  bool is_read_ = false;
  Dwarf_Off last_offset_ = 0;
  std::vector<Scope> scopes_;
  AddressOwners innermost_;
  std::map<const char*, std::string> paths_;
};

// A program or a library.
class DebugInfo::Module {
 public:
  explicit Module(const DebugFile& file)
      : file_(file), elf_(elf_begin(file.descriptor->number(), ELF_C_READ, nullptr), elf_end) {
    if (elf_ && has_bounded_sections(elf_.get())) dwarf_.reset(dwarf_begin_elf(elf_.get(), DWARF_C_READ, nullptr));
    // Each unit is asked for its ranges, since clang leaves out the index of them.
    Dwarf_CU* unit = nullptr;
    Dwarf_Die die;
    while (dwarf_ && dwarf_get_units(dwarf_.get(), unit, &unit, nullptr, nullptr, &die, nullptr) == 0) {
      if (die.addr == nullptr) continue;  // of an unknown version
      owners_.add(die, units_.size());
      units_.emplace_back(die);
    }
  }

  std::vector<SourceFrame> frames_at(std::uint64_t address) {
    const std::optional<std::size_t> unit = owners_.at(address - file_.base);
    return unit ? units_[*unit].frames_at(address - file_.base) : std::vector<SourceFrame>{};
  }

 private:
  DebugFile file_;
  std::unique_ptr<Elf, int (*)(Elf*)> elf_;
  std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf_{nullptr, dwarf_end};
  std::vector<CompilationUnit> units_;
  AddressOwners owners_;
};

DebugInfo::DebugInfo(const Symbols& symbols) {
  for (const DebugFile& file : symbols.debug_files()) modules_.push_back(std::make_unique<Module>(file));
}

DebugInfo::~DebugInfo() = default;

std::vector<SourceFrame> DebugInfo::frames_at(std::uint64_t address) {
  for (const auto& module : modules_) {
    if (std::vector<SourceFrame> frames = module->frames_at(address); !frames.empty()) return frames;
  }
  return {};
}

}  // namespace fpusim::isa
