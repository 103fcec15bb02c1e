if(NOT COMMAND fpusim_library)
  cmake_minimum_required(VERSION 3.25)
  project(fpusim_ieee754 LANGUAGES CXX)
  include(alone.cmake)
  set(built_alone ON)
endif()

find_package(Boost REQUIRED)

# fpusim_pkg_config(TEMPLATE): a pkg-config file for the build folder.
function(fpusim_pkg_config template)
  cmake_path(GET template STEM name)
  set(quote \")
  set(libdir ${CMAKE_CURRENT_BINARY_DIR})
  set(includedir ${PROJECT_SOURCE_DIR}/ieee754/c/include)
  set(dpidir ${PROJECT_SOURCE_DIR}/ieee754/dpi)
  configure_file(${template} ${name}.pc @ONLY)
endfunction()

# libfpusim.a, and from the same objects libfpusim.so, which exports the C interface alone.
fpusim_library(ieee754)
target_include_directories(fpusim_ieee754 PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/c/include>)
target_include_directories(fpusim_ieee754 INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(fpusim_ieee754 INTERFACE cxx_std_20)
target_link_libraries(fpusim_ieee754 PRIVATE $<BUILD_INTERFACE:Boost::headers>)
set_target_properties(fpusim_ieee754 PROPERTIES OUTPUT_NAME fpusim POSITION_INDEPENDENT_CODE ON
                                                CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
add_library(fpusim_shared SHARED $<TARGET_OBJECTS:fpusim_ieee754>)
target_include_directories(fpusim_shared INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/c/include>)
set_target_properties(fpusim_shared PROPERTIES OUTPUT_NAME fpusim SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE CXX)
fpusim_public(ieee754)
fpusim_public(shared)
fpusim_pkg_config(c/fpusim.pc.in)

# The quickest functions take five cycles, and one more if they straddle a cache line or take a branch. GCC's jump
# threading forgets which way a test is likely to go, and so puts the usual case behind one. Clang ignores that option.
set_source_files_properties(c/typed.cpp PROPERTIES COMPILE_OPTIONS
  "-falign-functions=64;--param=max-jump-thread-duplication-stmts=0;-Wno-unused-command-line-argument")

# fpusim_exact_fp(SOURCE [OPTION...]): for error-free transformations, which need each operation rounded as it is written.
function(fpusim_exact_fp source)
  set(options -ffp-contract=off -fno-fast-math -fno-math-errno ${ARGN})
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS "${options}")
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  fpusim_exact_fp(host/avx2.cpp -mavx2 -mfma)
  fpusim_exact_fp(host/avx512.cpp -mavx512f -mavx512dq -mavx512bw -mavx512vl)
  fpusim_exact_fp(host/checked.cpp)
endif()

if(FPUSIM_TESTS)
  include(tests/tests.cmake)
endif()
if(built_alone)
  add_subdirectory(recommended)
  add_subdirectory(../packaging packaging)
endif()
