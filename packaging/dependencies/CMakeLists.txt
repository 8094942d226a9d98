# The libraries that texact needs, built statically from the unpacked Debian source packages in SOURCES, for a system
# that Debian has no binaries for. Most are compiled straight from their C files, which is far quicker than their own
# configuring, and needs no C++ compiler.
cmake_minimum_required(VERSION 3.20)
project(texact_dependencies LANGUAGES C)

set(BUILD_SHARED_LIBS OFF CACHE BOOL "" FORCE)
set(made "${PROJECT_BINARY_DIR}/made")
add_compile_options(-w)
# Without it MinGW prints numbers through the system's printf, which rounds and spells them in its own way.
add_compile_definitions(__USE_MINGW_ANSI_STDIO=1)

function(describe module libraries)
    file(CONFIGURE OUTPUT "${made}/${module}.pc" @ONLY CONTENT [[
Name: @module@
Description: Built for texact
Version: 0
Cflags: -I${pcfiledir}/../../include @ARGN@
Libs: -L${pcfiledir}/.. @libraries@
]])
    install(FILES "${made}/${module}.pc" DESTINATION lib/pkgconfig)
endfunction()

function(credit package)
    file(GLOB terms "${SOURCES}/${package}/debian/copyright")
    if(NOT terms)
        set(terms "${SOURCES}/${package}/COPYING")
    endif()
    install(FILES "${terms}" DESTINATION licences RENAME ${package}.txt)
endfunction()

# FILES and HEADERS are patterns within the package.
function(library name package)
    cmake_parse_arguments(arg "" "INTO" "FILES;HEADERS" ${ARGN})
    list(TRANSFORM arg_FILES PREPEND "${SOURCES}/${package}/")
    list(TRANSFORM arg_HEADERS PREPEND "${SOURCES}/${package}/")
    file(GLOB files ${arg_FILES})
    file(GLOB headers ${arg_HEADERS})
    list(FILTER files EXCLUDE REGEX "/(gz[a-z]+|pngtest)[.]c$")
    add_library(${name} STATIC ${files})
    target_include_directories(${name} PRIVATE "${made}" "${SOURCES}/zlib")
    install(TARGETS ${name} ARCHIVE DESTINATION lib)
    install(FILES ${headers} DESTINATION "include/${arg_INTO}")
    credit(${package})
endfunction()

library(z zlib FILES *.c HEADERS zlib.h zconf.h)
describe(zlib -lz)

library(png libpng1.6 FILES png*.c HEADERS png.h pngconf.h)
configure_file("${SOURCES}/libpng1.6/scripts/pnglibconf.h.prebuilt" "${made}/pnglibconf.h" COPYONLY)
install(FILES "${made}/pnglibconf.h" DESTINATION include)
describe(libpng "-lpng -lz")

library(zstd libzstd FILES lib/common/*.c lib/compress/*.c lib/decompress/*.c HEADERS lib/zstd*.h)
target_compile_definitions(zstd PRIVATE ZSTD_DISABLE_ASM)
describe(libzstd -lzstd)

library(nettle nettle FILES sha256.c sha256-compress*.c write-be32.c base16-encode.c base64-encode.c
    HEADERS sha2.h base16.h base64.h nettle-types.h INTO nettle)
describe(nettle -lnettle)

library(utf8proc utf8proc FILES utf8proc.c HEADERS utf8proc.h)
target_compile_definitions(utf8proc PRIVATE UTF8PROC_STATIC)
describe(libutf8proc -lutf8proc -DUTF8PROC_STATIC)

library(OpenEXRCore openexr FILES src/lib/OpenEXRCore/*.c HEADERS src/lib/OpenEXRCore/openexr*.h)
file(STRINGS "${SOURCES}/openexr/debian/changelog" newest LIMIT_COUNT 1)
string(REGEX MATCH "([0-9]+)[.]([0-9]+)[.]([0-9]+)" OPENEXR_VERSION "${newest}")
set(OpenEXR_VERSION_MAJOR ${CMAKE_MATCH_1})
set(OpenEXR_VERSION_MINOR ${CMAKE_MATCH_2})
set(OpenEXR_VERSION_PATCH ${CMAKE_MATCH_3})
set(ILMTHREAD_THREADING_ENABLED ${WIN32})
foreach(header IN ITEMS OpenEXRConfig IlmThreadConfig)
    configure_file("${SOURCES}/openexr/cmake/${header}.h.in" "${made}/${header}.h")
endforeach()
# Without Imath's version, it converts halves by itself.
file(CONFIGURE OUTPUT "${made}/ImathConfig.h" CONTENT "")
install(FILES "${made}/OpenEXRConfig.h" DESTINATION include)
describe(OpenEXR "")

if(EMSCRIPTEN)
    include(emscripten.cmake)
endif()

set(JANSSON_WITHOUT_TESTS ON CACHE BOOL "")
set(JANSSON_BUILD_DOCS OFF CACHE BOOL "")
set(JANSSON_EXAMPLES OFF CACHE BOOL "")
add_subdirectory("${SOURCES}/jansson" jansson)
describe(jansson -ljansson)
credit(jansson)

foreach(option IN ITEMS ENABLE_COMMONCRYPTO ENABLE_GNUTLS ENABLE_MBEDTLS ENABLE_OPENSSL ENABLE_WINDOWS_CRYPTO
        ENABLE_BZIP2 ENABLE_LZMA ENABLE_ZSTD BUILD_TOOLS BUILD_REGRESS BUILD_OSSFUZZ BUILD_EXAMPLES BUILD_DOC)
    set(${option} OFF CACHE BOOL "")
endforeach()
set(ZLIB_INCLUDE_DIR "${SOURCES}/zlib" CACHE PATH "")
set(ZLIB_LIBRARY "${PROJECT_BINARY_DIR}/libz.a" CACHE FILEPATH "")
add_subdirectory("${SOURCES}/libzip" libzip)
describe(libzip "-lzip -lz" -DZIP_STATIC)
credit(libzip)

if(WIN32)
    include(windows.cmake)
endif()
