# Stands in for the top CMakeLists.txt when the library is built by itself, which needs none of the simulator's packages.
cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH PROJECT_SOURCE_DIR)
file(STRINGS ${PROJECT_SOURCE_DIR}/CMakeLists.txt top_project REGEX "^project")
string(REGEX MATCH "([0-9]+)\\.[0-9.]+" PROJECT_VERSION "${top_project}")
set(PROJECT_VERSION_MAJOR ${CMAKE_MATCH_1})

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_STANDARD 20)
set(FPUSIM_TESTS OFF)
set(FPUSIM_UNITY ON)
include(${PROJECT_SOURCE_DIR}/cmake/folders.cmake)
