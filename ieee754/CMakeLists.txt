find_package(Boost REQUIRED)

fpusim_library(ieee754)
target_link_libraries(fpusim_ieee754 PRIVATE Boost::headers)
