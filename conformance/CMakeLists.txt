# The case type stands alone, since it is all of this folder that adapters may see.
texact_library(texact_case FOLDERS case USES texact_reference Threads::Threads)
target_include_directories(texact_case PUBLIC case/include)
texact_library(texact_catalogue FOLDERS catalogue USES texact_case)
if(TEXACT_CORE_ONLY)
    return()
endif()

texact_library(texact_conformance FOLDERS files envelope judge model diagnosis probe selftest
    USES texact_catalogue PkgConfig::jansson PkgConfig::libpng PkgConfig::libmd "${OPENEXR_CORE}")
target_include_directories(texact_conformance SYSTEM PRIVATE ${OpenEXR_INCLUDE_DIRS})

texact_tests(conformance texact_conformance)
