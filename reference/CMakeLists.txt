file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(texact_reference STATIC ${sources})
set_target_properties(texact_reference PROPERTIES OUTPUT_NAME texact EXPORT_NAME texact)
target_include_directories(texact_reference PUBLIC
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/internal>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(texact_reference PUBLIC m pthread)
target_compile_options(texact_reference PRIVATE ${TEXACT_WARNINGS})

texact_tests(reference texact_reference PkgConfig::mpfr)
