cmake_minimum_required(VERSION 3.20)
project(texact VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "Bit-exact GPU texturing reference and conformance suite")

# Raise this when a public struct changes its size.
set(TEXACT_SOVERSION 1)

option(TEXACT_WERROR "Treat compiler warnings as errors" OFF)
option(TEXACT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(TEXACT_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)
option(TEXACT_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(TEXACT_CORE_ONLY "Build only what needs nothing but libc: the reference, the catalogue and texact-worker" OFF)
option(TEXACT_WORKER_ONLY "The same, and the adapters" OFF)
option(TEXACT_TESTS "Build the tests, if Criterion and MPFR are installed" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(TEXACT_WORKER_ONLY)
    set(TEXACT_CORE_ONLY ON)
endif()

if(WIN32)
    enable_language(RC)
endif()

include(GNUInstallDirs)
include(cmake/flags.cmake)
include(cmake/helpers.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(util)
add_subdirectory(reference)
add_subdirectory(conformance)
add_subdirectory(golden)
add_subdirectory(drivers)
if(TEXACT_CORE_ONLY)
    return()
endif()
add_subdirectory(reports)
add_subdirectory(run)
add_subdirectory(cli)
if(TEXACT_SYSTEM STREQUAL "linux")
    add_subdirectory(bench)
    add_subdirectory(fuzz)
endif()
include(cmake/install.cmake)
texact_program_tests()
