// The main() of every doctest program. It can also list the cases for test_entries.cmake.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <iostream>
#include <string_view>

int main(int argc, char** argv) {
  if (argc != 2 || std::string_view{argv[1]} != "--list-for-ctest") return doctest::Context{argc, argv}.run();
  for (const doctest::detail::TestCase& test : doctest::detail::getRegisteredTests()) {
    if (test.m_skip) {
      const char* need = test.m_description != nullptr ? test.m_description : "what this machine lacks";
      std::cout << "add_skipped_case([==[" << test.m_name << " (needs " << need << ")]==])\n";
    } else {
      std::cout << "add_cases_of([==[" << test.m_file << "]==])\n";
    }
  }
  return 0;
}
