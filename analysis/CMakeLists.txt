find_package(nlohmann_json REQUIRED)

fpusim_library(analysis fpusim_testbench)
target_link_libraries(fpusim_analysis PRIVATE nlohmann_json::nlohmann_json)
# It runs once, on a few values, and optimising it would take longer than any run spends in it.
set_source_files_properties(json.cpp PROPERTIES COMPILE_OPTIONS -O1)

file(GLOB page CONFIGURE_DEPENDS page/*)
fpusim_embed(fpusim_analysis page.inc ${page})

fpusim_tests(analysis fpusim_analysis)

# Until the engines exist, these let the program link. The linker takes each only if nothing else defines it.
foreach(missing "std::uint64_t pipeline::run_fast(const Design&, isa::Source&, Observers)"
                "std::uint64_t pipeline::run_systemc(const Design&, isa::Source&, Observers)"
                "std::vector<Steps> pipeline::occupancy(const Design&, const isa::Instruction&, const Issue&)"
                "testbench::CosimCounts testbench::cosimulate(const Design&, isa::Source&, Observers, const CosimOptions&)")
  string(REGEX MATCH "([a-z_]+)\\(" name ${missing})
  file(CONFIGURE OUTPUT missing_${CMAKE_MATCH_1}.cpp CONTENT "#include \"pipeline/engines.hpp\"
#include \"pipeline/occupancy.hpp\"\n#include \"testbench/cosim.hpp\"\n#include <stdexcept>
namespace fpusim { using namespace pipeline; ${missing} { throw std::runtime_error(\"${CMAKE_MATCH_1} is not built yet\"); } }\n")
  list(APPEND missing_sources ${CMAKE_CURRENT_BINARY_DIR}/missing_${CMAKE_MATCH_1}.cpp)
endforeach()
add_library(fpusim_missing STATIC ${missing_sources})
target_include_directories(fpusim_missing PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(fpusim_pipeline INTERFACE fpusim_missing)
