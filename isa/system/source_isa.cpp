#include "isa/system/source_isa.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "isa/isa_string.hpp"
#include "isa/system/packages.hpp"
#include "isa/system/source_kind.hpp"
#include "support/error.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

bool has_zcmp_instruction(const std::filesystem::path& source) {
  std::ifstream file(source);
  for (std::string line; std::getline(file, line);) {
    line.erase(std::min({line.find('#'), line.find("//"), line.size()}));
    for (const std::string_view statement : split(line, ";:\r")) {
      if (reuse_in_assembly(trim(statement)) == "Zcmp") return true;
    }
  }
  return false;
}

bool names_fp_register(std::string_view instruction) {
  const std::vector<std::string_view> words = split(instruction, " \t,");
  return words.size() >= 3 && words[0].starts_with('f') && (words[1].starts_with('f') || words[2].starts_with('f'));
}

bool is_assembly(const std::filesystem::path& path) {
  const std::optional<SourceKind> kind = source_kind(path);
  return kind && kind->language == Language::assembly;
}

bool is_compiled(const std::filesystem::path& path) {
  return source_kind(path) && !is_assembly(path);
}

bool is_gcc_without_zfinx(const std::string& compiler) {
  if (std::filesystem::path(compiler).filename().string().find("clang") != std::string::npos) return false;
  require_program(compiler);
  const std::string version = run_process({compiler, "-dumpversion"}).output;
  return parse_decimal<int>(trim(std::string_view(version).substr(0, version.find('.')))).value_or(13) < 13;
}

}  // namespace

Architecture architecture_for(const std::filesystem::path& source, Architecture design, const ProgramOptions& options) {
  constexpr std::string_view option = "-march=";
  Extensions asked;
  for (const std::string_view flag : options.compiler_flags) {
    if (flag.starts_with(option)) asked = Extensions(flag.substr(option.size()));
  }
  if (const std::string conflict = asked.conflict_with(design); !conflict.empty()) {
    throw InputError(fmt::format("{}: -march: {}", source.string(), conflict));
  }
  const auto has_zcmp = [&](const std::filesystem::path& path) {
    std::error_code ignored;
    return is_assembly(path) && std::filesystem::is_regular_file(path, ignored) && has_zcmp_instruction(path);
  };
  design.zcmp =
      (design.zcmp && is_assembly(source)) || has_zcmp(source) || std::ranges::any_of(options.sources, has_zcmp);
  return design;
}

ProgramOptions options_for(const std::filesystem::path& source, const Architecture& design, ProgramOptions options) {
  const bool compiles = is_compiled(source) || std::ranges::any_of(options.sources, is_compiled);
  if (!design.zfinx || !compiles || !is_gcc_without_zfinx(options.compiler)) return options;
  if (options.compiler != ProgramOptions{}.compiler) {
    throw InputError(fmt::format("{}: {} cannot make code for Zfinx; that needs GCC 13 or clang 17, or a later one",
                                 source.string(), options.compiler));
  }
  options.compiler = "clang-19";
  return options;
}

std::string march_with_zfinx(const Architecture& architecture) {
  return fmt::format("rv{}imac_zicsr_zifencei_zfinx{}{}", architecture.xlen, architecture.d ? "_zdinx" : "",
                     architecture.zfh ? "_zhinx" : (architecture.zfhmin ? "_zhinxmin" : ""));
}

std::string assembler_march(const Architecture& architecture) {
  // Naming D beside C would say that the file may have c.fsdsp.
  const std::string_view letters = architecture.zfinx ? "" : (architecture.zcmp && !architecture.d ? "f" : "fdq");
  return fmt::format("rv{}ima{}c_zicbom_zicbop_zicboz_zicsr_zifencei_zihintpause_zawrs_{}_zba_zbb_zbc_zbs",
                     architecture.xlen, letters, architecture.zfinx ? "zfinx_zdinx_zhinx" : "zfh");
}

std::string note_on_extensions(const std::filesystem::path& source, std::string_view errors,
                               const Architecture& architecture) {
  std::ifstream file(source);
  for (std::string line; std::getline(file, line);) {
    const std::vector<std::string_view> words = split(line, " \t\r,\"");
    if (words.size() < 3 || words[0] != ".attribute") continue;
    if (const std::string conflict = Extensions(words[2]).conflict_with(architecture); !conflict.empty())
      return '\n' + conflict;
  }
  // GNU's assembler quotes an instruction that it refuses: "Error: illegal operands `fadd.s a0,a1,a2'".
  for (const std::string_view line : split(errors, "\n")) {
    if (line.find("extension `v'") != std::string_view::npos) {
      return "\nV, the vector extension, is one that fpusim does not have: no setting adds it";
    }
    if (line.find("unknown prefixed ISA extension") != std::string_view::npos) {
      return "\nThis assembler is too old for that extension. Without -march, assembly may use all that fpusim has.";
    }
    for (const std::string_view quoted : split(line, "`'")) {
      if (architecture.zfinx && names_fp_register(trim(quoted)) && line.find("Error") != std::string_view::npos) {
        return '\n' + refusal_of("F");
      }
      const std::optional<std::string_view> extension = reuse_in_assembly(trim(quoted));
      if (!extension || (architecture.zfinx && extension->ends_with("inx") && extension != "Zqinx")) continue;
      if (extension != "Zcmp") return '\n' + refusal_of(*extension);
      if (!architecture.zcmp) return "\nZcmp needs --set host.zcmp=true";
    }
  }
  return "";
}

}  // namespace fpusim::isa
