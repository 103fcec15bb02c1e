# A project of its own: cmake -S examples/platform -B build/platform -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.25)
project(platform LANGUAGES CXX)

if(NOT TARGET fpusim::pipeline)
  find_package(fpusim 0.1 REQUIRED COMPONENTS pipeline)
endif()

foreach(example platform own_parts)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE fpusim::pipeline)
endforeach()
