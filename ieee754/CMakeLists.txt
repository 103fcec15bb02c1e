find_package(Boost REQUIRED)

# libfpusim.a, and from the same objects libfpusim.so, which exports the C interface alone.
fpusim_library(ieee754)
target_include_directories(fpusim_ieee754 PUBLIC c/include)
target_link_libraries(fpusim_ieee754 PRIVATE Boost::headers)
set_target_properties(fpusim_ieee754 PROPERTIES OUTPUT_NAME fpusim POSITION_INDEPENDENT_CODE ON
                                                CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
add_library(fpusim_shared SHARED $<TARGET_OBJECTS:fpusim_ieee754>)
target_include_directories(fpusim_shared INTERFACE c/include)
set_target_properties(fpusim_shared PROPERTIES OUTPUT_NAME fpusim SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE CXX)
configure_file(c/fpusim.pc.in fpusim.pc @ONLY)

# Error-free transformations need each operation rounded as it is written.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(exact -ffp-contract=off -fno-fast-math)
  set_source_files_properties(host/avx2.cpp PROPERTIES COMPILE_OPTIONS "${exact};-mavx2;-mfma")
  set_source_files_properties(host/avx512.cpp PROPERTIES COMPILE_OPTIONS "${exact};-mavx512f;-mavx512dq;-mavx512bw;-mavx512vl")
  set_source_files_properties(host/checked.cpp PROPERTIES COMPILE_OPTIONS "${exact};-fno-math-errno")
endif()

if(FPUSIM_TESTS)
  include(tests/tests.cmake)
endif()
