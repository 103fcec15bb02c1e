cmake_minimum_required(VERSION 3.25)
project(fpusim VERSION 0.1.0 LANGUAGES C CXX)

option(FPUSIM_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(FPUSIM_UNITY "Compile each folder as one file, which is quicker in all but slower after a small edit" ON)

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/embed.cmake)
include(cmake/folders.cmake)

foreach(folder support ieee754 ieee754/decimal ieee754/recommended isa traces pipeline rtl_model testbench analysis cli)
  add_subdirectory(${folder})
endforeach()
