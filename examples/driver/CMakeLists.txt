# A project of its own: cmake -S examples/driver -B build/driver -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.25)
project(latencies LANGUAGES CXX)

if(NOT TARGET fpusim::driver)
  find_package(fpusim 0.1 REQUIRED COMPONENTS driver)
endif()

add_executable(latencies latencies.cpp)
target_link_libraries(latencies PRIVATE fpusim::driver)
