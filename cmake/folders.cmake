# What every code folder has in common: a library, its tests and its benchmarks, found by where the files are.

set(FPUSIM_SANITIZE "" CACHE STRING "Sanitizers to build with, as -fsanitize lists them: address,undefined or thread")
if(FPUSIM_SANITIZE)
  # As two shared libraries, GCC's ASan and UBSan do not both obey log_path.
  add_link_options(-fsanitize=${FPUSIM_SANITIZE} "$<$<CXX_COMPILER_ID:GNU>:-static-libasan;-static-libubsan>")
endif()

# The checks on our own code. A warning is no error under a sanitizer, which causes false ones, nor in another project,
# whose compiler and flags we have not tried.
function(fpusim_strict target)
  target_compile_definitions(${target} PRIVATE FPUSIM_OWN_CODE)  # which has no use for the names of older releases
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion)
  if(PROJECT_IS_TOP_LEVEL AND NOT FPUSIM_SANITIZE)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wnon-virtual-dtor -Wold-style-cast>)
  if(FPUSIM_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${FPUSIM_SANITIZE} -O1 -g1 -fno-omit-frame-pointer)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
  endif()
endfunction()

# Reading the headers is most of the work of compiling or linting a file, so the files of one folder are compiled as one.
# Their private names must therefore differ. A file with options of its own stays apart.
function(fpusim_compile_together target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${target}_${folder}")
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FPUSIM_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# fpusim_runs_once(TARGET source...): leaves these unoptimised, as optimising would take longer than any run spends there.
function(fpusim_runs_once target)
  get_target_property(sources ${target} SOURCES)
  list(REMOVE_ITEM sources ${ARGN})
  add_library(${target}_once OBJECT ${ARGN})
  target_include_directories(${target}_once PRIVATE $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
  target_compile_definitions(${target}_once PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
  target_compile_options(${target}_once PRIVATE $<TARGET_PROPERTY:${target},COMPILE_OPTIONS> -O0)
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${target}_once)
  set_target_properties(${target}_once PROPERTIES UNITY_BUILD ${FPUSIM_UNITY} UNITY_BUILD_MODE GROUP)
  set_target_properties(${target} PROPERTIES SOURCES "${sources};$<TARGET_OBJECTS:${target}_once>")
endfunction()

# fpusim_library(NAME dependency...): fpusim_NAME from every .cpp in this folder but those under tests/, bench/ and
# tools/.
function(fpusim_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(FILTER sources EXCLUDE REGEX "(^|/)(tests|bench|tools)/")
  add_library(fpusim_${name} STATIC ${sources})
  target_include_directories(fpusim_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(fpusim_${name} PUBLIC ${ARGN})
  fpusim_strict(fpusim_${name})
  fpusim_compile_together(fpusim_${name})
endfunction()

# fpusim_public(NAME): fpusim_NAME is fpusim::NAME to other projects, whether they build it or find it installed.
function(fpusim_public name)
  add_library(fpusim::${name} ALIAS fpusim_${name})
  set_target_properties(fpusim_${name} PROPERTIES EXPORT_NAME ${name})
endfunction()

# fpusim_tests(NAME dependency...): the doctest program NAME_tests from tests/*.cpp. A folder of long tests sets
# FPUSIM_TEST_COST first, so that they start early.
function(fpusim_tests name)
  file(GLOB sources CONFIGURE_DEPENDS tests/*.cpp)
  if(NOT FPUSIM_TESTS OR NOT sources)
    return()
  endif()
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE fpusim_test_main ${ARGN})
  target_compile_definitions(${name}_tests PRIVATE FPUSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name}_tests PRIVATE -O1)
  fpusim_strict(${name}_tests)
  fpusim_compile_together(${name}_tests)
  set(entries ${CMAKE_CURRENT_BINARY_DIR}/${name}_entries.cmake)
  file(GENERATE OUTPUT ${entries} CONTENT "include([==[${CMAKE_CURRENT_FUNCTION_LIST_DIR}/test_entries.cmake]==])
add_doctest_entries(${name} [==[$<TARGET_FILE:${name}_tests>]==] 0${FPUSIM_TEST_COST})\n")
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${entries})
endfunction()

# fpusim_benchmark(NAME dependency...): the program bench/NAME in the build folder, from bench/NAME.cpp.
function(fpusim_benchmark name)
  if(NOT FPUSIM_TESTS)
    return()
  endif()
  add_executable(bench_${name} bench/${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE ${ARGN})
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name}
                                                 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
  fpusim_strict(bench_${name})
endfunction()

if(FPUSIM_TESTS)
  enable_testing()
  find_package(doctest REQUIRED)
  add_library(fpusim_test_main STATIC ${CMAKE_CURRENT_LIST_DIR}/test_main.cpp)
  target_link_libraries(fpusim_test_main PUBLIC doctest::doctest)
  target_compile_definitions(fpusim_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
  target_compile_options(fpusim_test_main PRIVATE -O0)
endif()
