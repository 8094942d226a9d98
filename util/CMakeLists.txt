# These need only the C library. texact_case carries their objects, so that an adapter links one library.
set(system_folders util/os/${TEXACT_SYSTEM})
if(NOT WIN32)
    list(APPEND system_folders util/os/posix)
endif()
texact_library(texact_util FOLDERS util SUBFOLDERS ${system_folders})
target_include_directories(texact_util PRIVATE "${PROJECT_SOURCE_DIR}/reference/include")
if(TEXACT_CORE_ONLY)
    return()
endif()

texact_library(texact_text FOLDERS util/text USES texact_reference PkgConfig::libutf8proc Iconv::Iconv)

texact_tests(util texact_text texact_util)
