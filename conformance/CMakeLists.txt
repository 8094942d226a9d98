# The case type stands alone, since it is all of this folder that adapters may see.
texact_library(texact_case FOLDERS case USES texact_reference)
target_include_directories(texact_case PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/case/include>")
texact_library(texact_catalogue FOLDERS catalogue USES texact_case)
if(TEXACT_CORE_ONLY)
    return()
endif()

texact_library(texact_conformance FOLDERS files envelope judge model diagnosis probe selftest
    USES texact_catalogue PkgConfig::jansson PkgConfig::libpng PkgConfig::libmd "${OPENEXR_CORE}")
if(TEXACT_X86_64)
    set_source_files_properties(envelope/quick_bounds.c PROPERTIES COMPILE_OPTIONS -mavx2)
else()
    set_source_files_properties(envelope/quick_bounds.c PROPERTIES COMPILE_OPTIONS -Wno-psabi)
endif()
target_include_directories(texact_conformance SYSTEM PRIVATE ${OpenEXR_INCLUDE_DIRS})

if(TEXACT_TESTS)
    texact_library(texact_test_support FOLDERS tests/support USES texact_conformance PkgConfig::criterion)
    target_compile_definitions(texact_test_support PUBLIC ${TEXACT_TEST_DEFINITIONS})
endif()
texact_tests(conformance texact_test_support)
