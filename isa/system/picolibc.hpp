// How a program is built with picolibc, to run on bare metal and reach its host through semihosting.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fpusim::isa {

// Whether it is one of the compiler flags that ask for picolibc, or choose its start-up code or its system calls.
bool is_picolibc_flag(const std::string& flag);

// Of a GCC for bare metal. The second throws InputError.
bool has_picolibc(const std::string& gcc);
std::string picolibc_headers(const std::string& gcc);

// For GCC: whatever the user's own flags leave unsaid.
std::vector<std::string> picolibc_specs(const std::vector<std::string>& users_flags);
std::vector<std::string> picolibc_link_flags(const std::vector<std::string>& users_flags);

// C source of stdin, stdout and stderr. picolibc's own are one stream, whose input never ends.
std::string_view picolibc_streams();

}  // namespace fpusim::isa
