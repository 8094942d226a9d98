# What only Windows needs: the parts of POSIX that its C library lacks, and the ways to its drivers.

library(tre tre FILES lib/*.c HEADERS lib/tre.h lib/regex.h win32/tre-config.h INTO tre)
target_include_directories(tre BEFORE PRIVATE "${SOURCES}/tre/win32")
target_compile_definitions(tre PRIVATE HAVE_CONFIG_H)
describe(tre -ltre)

# Jansson asks for the system's own printf, which rounds a number's last digit in another way.
file(CONFIGURE OUTPUT "${made}/iso_printf.h" CONTENT [[
#include <stdio.h>
#define _snprintf __mingw_snprintf
#define _vsnprintf __mingw_vsnprintf
]])
target_compile_options(jansson PRIVATE "SHELL:-include '${made}/iso_printf.h'")

# Debian has win-iconv, which is in the public domain, only as a file of GLib.
add_library(iconv STATIC "${SOURCES}/glib2.0/glib/win_iconv.c")
file(CONFIGURE OUTPUT "${made}/iconv.h" CONTENT [[
#include <stddef.h>
typedef void *iconv_t;
iconv_t iconv_open(const char *to, const char *from);
size_t iconv(iconv_t converter, char **from, size_t *unread, char **to, size_t *room);
int iconv_close(iconv_t converter);
]])
install(TARGETS iconv ARCHIVE DESTINATION lib)
install(FILES "${made}/iconv.h" DESTINATION include)

library(epoxy libepoxy FILES src/dispatch_common.c src/dispatch_wgl.c
    HEADERS include/epoxy/common.h include/epoxy/gl.h include/epoxy/wgl.h INTO epoxy)
file(MAKE_DIRECTORY "${made}/epoxy")
foreach(api IN ITEMS gl wgl)
    execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND python3 "${SOURCES}/libepoxy/src/gen_dispatch.py" --source --header
        "--srcdir=${made}" "--includedir=${made}/epoxy" "${SOURCES}/libepoxy/registry/${api}.xml")
    target_sources(epoxy PRIVATE "${made}/${api}_generated_dispatch.c")
    install(FILES "${made}/epoxy/${api}_generated.h" DESTINATION include/epoxy)
endforeach()
file(CONFIGURE OUTPUT "${made}/config.h" CONTENT "")
target_include_directories(epoxy PRIVATE "${SOURCES}/libepoxy/include" "${SOURCES}/libepoxy/src")
# Optimising its thousands of stubs takes a minute, and gains nothing.
target_compile_options(epoxy PRIVATE -O0)
describe(epoxy "-lepoxy -lopengl32 -lgdi32")

# A loader comes with the driver, so only its functions' names are needed here, and Debian's headers have them.
function(loader module file header pattern)
    file(READ "${header}" text)
    string(REGEX MATCHALL "${pattern}" names "${text}")
    list(TRANSFORM names REPLACE "^[A-Z_ \n]+|[(]$" "")
    list(JOIN names "\n" names)
    file(WRITE "${made}/${module}.def" "LIBRARY ${file}\nEXPORTS\n${names}\n")
    execute_process(COMMAND_ERROR_IS_FATAL ANY WORKING_DIRECTORY "${made}"
        COMMAND "${CMAKE_DLLTOOL}" -d ${module}.def -l lib${module}.a)
    install(FILES "${made}/lib${module}.a" DESTINATION lib)
    describe(${module} -l${module})
endfunction()

loader(vulkan vulkan-1.dll /usr/include/vulkan/vulkan_core.h "CALL vk[A-Za-z0-9]+[(]")
loader(OpenCL OpenCL.dll /usr/include/CL/cl.h "\ncl[A-Z][A-Za-z0-9]+[(]")
install(DIRECTORY /usr/include/vulkan /usr/include/vk_video /usr/include/CL TYPE INCLUDE FILES_MATCHING PATTERN *.h)

foreach(runtime IN ITEMS mingw-w64-common gcc-mingw-w64-base)
    install(FILES /usr/share/doc/${runtime}/copyright DESTINATION licences RENAME ${runtime}.txt)
endforeach()
