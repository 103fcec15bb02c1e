# A project of one of the release's users. Its sources must never follow a change in fpusim: `run` builds it.
cmake_minimum_required(VERSION 3.25)
project(user LANGUAGES C CXX)
find_package(fpusim 0.1 REQUIRED COMPONENTS elementary pipeline)

function(program name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

program(arithmetic arithmetic.c fpusim::shared)
program(arithmetic_static arithmetic.c fpusim::ieee754)
program(arithmetic_elementary arithmetic.c fpusim::elementary_shared)
program(library library.cpp fpusim::ieee754 fpusim::elementary)
program(names names.cpp fpusim::pipeline)
add_subdirectory(${PLATFORM} platform)

add_library(headers OBJECT ${CMAKE_BINARY_DIR}/headers.cpp)
target_link_libraries(headers PRIVATE fpusim::pipeline fpusim::elementary)

add_custom_target(design ALL COMMAND fpusim::fpusim config u74)
