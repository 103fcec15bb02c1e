#include "isa/system/elf.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <gelf.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <memory>
#include <tuple>

#include "support/descriptor.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"

namespace fpusim::isa {
namespace {

constexpr std::uint64_t largest_contents = std::uint64_t{512} << 20;  // of all segments, in the file
constexpr std::uint64_t largest_symbol_table = std::uint64_t{64} << 20;
constexpr std::uint64_t most_attribute_bytes = 1 << 16;  // that are searched for the ISA

struct Candidate {
  std::string_view name;
  std::uint64_t address;
  std::uint64_t size;
  std::uint64_t section_end;
  bool is_local;

  // Of the names of one address, a function's public one comes first: "malloc" before "__libc_malloc".
  auto order() const {
    return std::tuple(address, size == 0, name.find_first_not_of('_'), is_local, name.size(), name);
  }
};

class ElfFile {
 public:
  ElfFile(const std::filesystem::path& path, const std::string& name);

  Image executable(std::uint64_t base) const;
  Symbols symbols(std::uint64_t base = 0) const;
  // What a loader added to the file's addresses, if it mapped the code at this offset to this address.
  std::optional<std::uint64_t> base_of(std::uint64_t offset, std::uint64_t address) const;
  // Fails if the code is for an extension that would be misread. False if the file names no ISA.
  Extensions extensions() const;

 private:
  [[noreturn]] void fail(std::string_view cause) const { throw InputError(fmt::format("{}: {}", name_, cause)); }
  [[noreturn]] void fail_as_malformed() const { fail(fmt::format("malformed ELF file: {}", elf_errmsg(-1))); }
  void require_bytes(std::uint64_t offset, std::uint64_t size, std::string_view what) const;
  std::string bytes_at(std::uint64_t offset, std::uint64_t size) const;
  std::string interpreter_in(const GElf_Phdr& segment) const;
  void read_segments(Image& image, std::uint64_t base) const;
  GElf_Shdr header_of(Elf_Scn* section) const;
  std::string_view string_at(std::size_t table, std::size_t offset) const;
  AddressRange section_range(std::string_view name) const;
  void keep_debug_file(Symbols& symbols, std::uint64_t base) const;
  Elf_Data* symbol_data(Elf_Scn* table) const;
  void collect_symbols(Elf_Scn* table, std::vector<Candidate>& candidates) const;

  const std::string& name_;
  Descriptor file_;
  std::uint64_t size_ = 0;
  std::unique_ptr<Elf, int (*)(Elf*)> elf_{nullptr, elf_end};
  GElf_Ehdr header_{};
};

ElfFile::ElfFile(const std::filesystem::path& path, const std::string& name)
    : name_(name), file_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  struct stat status {};
  if (!file_.is_open() || fstat(file_.number(), &status) != 0) fail(std::strerror(errno));
  size_ = status.st_size;
  note_input(path);
  require_bytes(0, EI_NIDENT, "its header");
  const bool is_32_bit = bytes_at(EI_CLASS, 1)[0] == ELFCLASS32;
  require_bytes(0, is_32_bit ? sizeof(Elf32_Ehdr) : sizeof(Elf64_Ehdr), "its header");

  static const unsigned version = elf_version(EV_CURRENT);
  if (version != EV_NONE) elf_.reset(elf_begin(file_.number(), ELF_C_READ, nullptr));
  if (!elf_ || gelf_getehdr(elf_.get(), &header_) == nullptr) fail_as_malformed();
  if (header_.e_machine != EM_RISCV) {
    const std::string machine = header_.e_machine == EM_X86_64    ? "x86-64"
                                : header_.e_machine == EM_AARCH64 ? "AArch64"
                                                                  : fmt::format("machine {}", header_.e_machine);
    fail(fmt::format("not a RISC-V program: this ELF file is for {}", machine));
  }
  if (header_.e_ident[EI_DATA] != ELFDATA2LSB) fail("big-endian RISC-V is not supported");
  require_bytes(header_.e_phoff, std::uint64_t{header_.e_phnum} * header_.e_phentsize, "its program headers");
  require_bytes(header_.e_shoff, std::uint64_t{header_.e_shnum} * header_.e_shentsize, "its section headers");
}

void ElfFile::require_bytes(std::uint64_t offset, std::uint64_t size, std::string_view what) const {
  if (size != 0 && (offset > size_ || size > size_ - offset)) {
    fail(fmt::format("truncated ELF file: it ends after {} bytes, before the end of {}", size_, what));
  }
}

std::string ElfFile::bytes_at(std::uint64_t offset, std::uint64_t size) const {
  std::string bytes(size, '\0');
  for (std::uint64_t done = 0; done < size;) {
    const ssize_t count = pread(file_.number(), bytes.data() + done, size - done, static_cast<off_t>(offset + done));
    if (count <= 0) fail(count < 0 ? std::strerror(errno) : "the file shrank while it was read");
    done += count;
  }
  return bytes;
}

std::string ElfFile::interpreter_in(const GElf_Phdr& segment) const {
  require_bytes(segment.p_offset, segment.p_filesz, "its dynamic linker's name");
  std::string path = bytes_at(segment.p_offset, std::min(segment.p_filesz, page_size));
  const std::size_t length = path.find('\0');
  if (length == 0 || length == std::string::npos) fail("malformed ELF file: its dynamic linker's name is no path");
  return path.erase(length);
}

std::optional<std::uint64_t> ElfFile::base_of(std::uint64_t offset, std::uint64_t address) const {
  GElf_Phdr segment;
  for (int index = 0; index < header_.e_phnum && gelf_getphdr(elf_.get(), index, &segment) != nullptr; ++index) {
    const bool is_code = segment.p_type == PT_LOAD && (segment.p_flags & PF_X) != 0;
    if (is_code && page_floor(segment.p_offset) == offset) return address - page_floor(segment.p_vaddr);
  }
  return std::nullopt;
}

void ElfFile::read_segments(Image& image, std::uint64_t base) const {
  const std::uint64_t top = image.xlen == 32 ? std::uint64_t{1} << 32 : page_floor(~std::uint64_t{0});
  std::uint64_t contents = 0;
  for (int index = 0; index < header_.e_phnum; ++index) {
    GElf_Phdr segment;
    if (gelf_getphdr(elf_.get(), index, &segment) == nullptr) fail_as_malformed();
    if (segment.p_type == PT_INTERP) image.interpreter = interpreter_in(segment);
    if (segment.p_type == PT_GNU_STACK) image.has_executable_stack = (segment.p_flags & PF_X) != 0;
    if (segment.p_type != PT_LOAD || segment.p_memsz == 0) continue;

    require_bytes(segment.p_offset, segment.p_filesz, fmt::format("segment {}", index));
    const std::uint64_t highest = std::max(segment.p_vaddr, segment.p_paddr);
    if (segment.p_filesz > segment.p_memsz || highest > top - base || segment.p_memsz > top - base - highest) {
      fail(fmt::format("malformed ELF file: segment {} has an impossible address or size", index));
    }
    segment.p_vaddr += base;
    segment.p_paddr += base;
    contents += segment.p_filesz;
    if (contents > largest_contents) fail(fmt::format("its segments hold more than {} MiB", largest_contents >> 20));

    const Permissions permissions = ((segment.p_flags & (PF_R | PF_W)) != 0 ? readable : 0) |
                                    ((segment.p_flags & PF_W) != 0 ? writable : 0) |
                                    ((segment.p_flags & PF_X) != 0 ? isa::executable : 0);
    image.segments.push_back(
        {segment.p_vaddr, segment.p_paddr, segment.p_memsz, bytes_at(segment.p_offset, segment.p_filesz), permissions});
    if (header_.e_phoff - segment.p_offset < segment.p_filesz) {
      image.headers_address = segment.p_vaddr + (header_.e_phoff - segment.p_offset);
    }
  }
}

Image ElfFile::executable(std::uint64_t base) const {
  if (header_.e_type == ET_REL) fail("this is an object file; link it first");
  Image image;
  image.xlen = header_.e_ident[EI_CLASS] == ELFCLASS32 ? 32 : 64;
  if (header_.e_type != ET_DYN) base = 0;
  image.entry = header_.e_entry + base;
  image.header_size = header_.e_phentsize;
  image.header_count = header_.e_phnum;
  read_segments(image, base);
  if (header_.e_type == ET_DYN && header_.e_entry == 0) fail("this is a shared library, not a program");
  if (header_.e_type != ET_EXEC && header_.e_type != ET_DYN) fail("this ELF file is not an executable");
  if (image.segments.empty()) fail("this ELF file has nothing to load");
  if (image.entry % 2 != 0) fail(fmt::format("the entry point {:#x} is odd", image.entry));
  image.extensions = extensions();
  image.float_abi = std::array{0, 32, 64, 128}[(header_.e_flags & EF_RISCV_FLOAT_ABI) / EF_RISCV_FLOAT_ABI_SINGLE];
  image.text = section_range(".text");
  image.text = {image.text.start + base, image.text.end + base};
  image.symbols = symbols(base);
  // Stripping leaves the section in which bare-metal programs keep it.
  const AddressRange tohost = section_range(".tohost");
  if (tohost.start != tohost.end && !image.symbols.named("tohost")) image.symbols.add("tohost", tohost.start + base, 8);
  return image;
}

GElf_Shdr ElfFile::header_of(Elf_Scn* section) const {
  GElf_Shdr header;
  if (gelf_getshdr(section, &header) == nullptr) fail_as_malformed();
  return header;
}

std::string_view ElfFile::string_at(std::size_t table, std::size_t offset) const {
  const char* text = elf_strptr(elf_.get(), table, offset);
  return text != nullptr ? text : "";
}

// The attributes give the ISA of the whole file, as a section and as a segment; stripping may leave either. A mapping
// symbol, "$xrv64i...", gives that of a stretch of code.
Extensions ElfFile::extensions() const {
  constexpr std::uint32_t attributes = 0x70000003;  // the type of both
  Extensions named;
  const auto search = [&](std::uint64_t offset, std::uint64_t size) {
    require_bytes(offset, size, "its attributes");
    const std::string bytes = bytes_at(offset, std::min(size, most_attribute_bytes));
    // Tag 5 is the ISA, a string that ends in a zero byte.
    if (const std::size_t tag = bytes.find("\5rv"); tag != std::string::npos) named.add(&bytes[tag + 1]);
  };
  GElf_Phdr segment;
  for (int index = 0; index < header_.e_phnum && gelf_getphdr(elf_.get(), index, &segment) != nullptr; ++index) {
    if (segment.p_type == attributes) search(segment.p_offset, segment.p_filesz);
  }
  for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf_.get(), section)) != nullptr;) {
    const GElf_Shdr header = header_of(section);
    if (header.sh_type == attributes) search(header.sh_offset, header.sh_size);
    if (header.sh_type != SHT_SYMTAB) continue;
    Elf_Data* data = symbol_data(section);
    GElf_Sym symbol;
    for (int index = 0; gelf_getsym(data, index, &symbol) != nullptr; ++index) {
      const std::string_view name = string_at(header.sh_link, symbol.st_name);
      if (name.starts_with("$xrv")) named.add(name.substr(2, most_attribute_bytes));
    }
  }
  return named;
}

AddressRange ElfFile::section_range(std::string_view name) const {
  for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf_.get(), section)) != nullptr;) {
    const GElf_Shdr header = header_of(section);
    if (string_at(header_.e_shstrndx, header.sh_name) == name) return {header.sh_addr, header.sh_addr + header.sh_size};
  }
  return {};
}

Elf_Data* ElfFile::symbol_data(Elf_Scn* table) const {
  const GElf_Shdr header = header_of(table);
  require_bytes(header.sh_offset, header.sh_size, "its symbol table");
  if (header.sh_size > largest_symbol_table) {
    fail(fmt::format("its symbol table is larger than {} MiB; strip it", largest_symbol_table >> 20));
  }
  Elf_Data* data = elf_getdata(table, nullptr);
  if (data == nullptr) fail_as_malformed();
  return data;
}

void ElfFile::collect_symbols(Elf_Scn* table, std::vector<Candidate>& candidates) const {
  const GElf_Shdr header = header_of(table);
  Elf_Data* data = symbol_data(table);
  GElf_Sym symbol;
  for (int index = 0; gelf_getsym(data, index, &symbol) != nullptr; ++index) {
    const std::string_view name = string_at(header.sh_link, symbol.st_name);
    // The assembler's own labels, and its marks of where code and data begin, mean nothing to a reader.
    if (name.empty() || name.starts_with('$') || name.starts_with(".L")) continue;
    if (GELF_ST_TYPE(symbol.st_info) > STT_FUNC || symbol.st_shndx == SHN_UNDEF) continue;
    Elf_Scn* section = elf_getscn(elf_.get(), symbol.st_shndx);
    const std::uint64_t end = section != nullptr ? header_of(section).sh_addr + header_of(section).sh_size : 0;
    candidates.push_back({name, symbol.st_value, symbol.st_size, end, GELF_ST_BIND(symbol.st_info) == STB_LOCAL});
  }
}

void ElfFile::keep_debug_file(Symbols& symbols, std::uint64_t base) const {
  const AddressRange lines = section_range(".debug_line");
  if (header_.e_type == ET_REL || lines.start == lines.end) return;
  symbols.add_debug_file({std::make_shared<Descriptor>(fcntl(file_.number(), F_DUPFD_CLOEXEC, 3)), base});
}

Symbols ElfFile::symbols(std::uint64_t base) const {
  std::vector<Candidate> candidates;
  for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf_.get(), section)) != nullptr;) {
    // Stripping leaves the names that a library exports.
    const std::uint32_t type = header_of(section).sh_type;
    if (type == SHT_SYMTAB || type == SHT_DYNSYM) collect_symbols(section, candidates);
  }
  if (const AddressRange stubs = section_range(".plt"); stubs.start != stubs.end) {
    candidates.push_back({".plt", stubs.start, stubs.end - stubs.start, stubs.end, true});
  }
  std::sort(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) { return a.order() < b.order(); });

  Symbols symbols;
  auto later = candidates.begin();
  for (const Candidate& candidate : candidates) {
    // A label has no size. It reaches to the next symbol, but not beyond its section.
    while (later != candidates.end() && later->address <= candidate.address) ++later;
    const std::uint64_t end = std::min(candidate.section_end, later != candidates.end() ? later->address : ~0UL);
    const std::uint64_t reach = end > candidate.address ? end - candidate.address : 1;
    symbols.add(candidate.name, candidate.address + base, candidate.size != 0 ? candidate.size : reach);
  }
  keep_debug_file(symbols, base);
  return symbols;
}

}  // namespace

bool starts_as_elf(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::array<char, SELFMAG> start{};
  return file.is_open() && read(file.number(), start.data(), SELFMAG) == SELFMAG &&
         std::memcmp(start.data(), ELFMAG, SELFMAG) == 0;
}

Image read_executable(const std::filesystem::path& path, const std::string& name, std::uint64_t base) {
  return ElfFile(path, name).executable(base);
}

Symbols read_library_symbols(const std::filesystem::path& path, const std::string& name, std::uint64_t offset,
                             std::uint64_t address) {
  const ElfFile library(path, name);
  if (const Extensions named = library.extensions(); named.has_zcmp() || !named.conflict_with({}).empty()) {
    throw InputError(name + ": this library gives encodings of F, D or C another meaning; link with -static");
  }
  const std::optional<std::uint64_t> base = library.base_of(offset, address);
  return base ? library.symbols(*base) : Symbols{};
}

Symbols read_object_symbols(const std::filesystem::path& path, const std::string& name) {
  return ElfFile(path, name).symbols();
}

}  // namespace fpusim::isa
