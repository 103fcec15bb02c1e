# Someone else's project. It finds fpusim installed, or else fetches the folder SUBDIR of the repository at URL.
cmake_minimum_required(VERSION 3.25)
project(user LANGUAGES C CXX)

if(URL)
  include(FetchContent)
  FetchContent_Declare(fpusim GIT_REPOSITORY ${URL} GIT_TAG ${TAG} SOURCE_SUBDIR ${SUBDIR})
  FetchContent_MakeAvailable(fpusim)
else()
  find_package(fpusim 0.1 REQUIRED COMPONENTS ${COMPONENTS})
endif()

add_executable(from_c ${EXAMPLE_C})
target_link_libraries(from_c PRIVATE fpusim::shared)

add_executable(from_cpp golden.cpp)
target_link_libraries(from_cpp PRIVATE fpusim::ieee754)

if(TARGET fpusim::elementary)
  add_executable(elementary elementary.cpp)
  target_link_libraries(elementary PRIVATE fpusim::elementary)
endif()
if(PLATFORM)
  add_subdirectory(${PLATFORM} platform)
endif()
