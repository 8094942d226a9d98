set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64 TX_VERSION="${PROJECT_VERSION}")

# A fused multiply-add rounds once where the source rounds twice, which would change the bits.
add_compile_options(-ffp-contract=off -fno-math-errno)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^i.86$" OR (CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64" AND CMAKE_SIZEOF_VOID_P EQUAL 4))
    add_compile_options(-msse2 -mfpmath=sse)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^s390" AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # In strict C, GCC otherwise evaluates float as double there.
    add_compile_options(-fexcess-precision=fast)
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
    set(TEXACT_X86_64 ON)
endif()

if(WIN32)
    set(TEXACT_SYSTEM windows)
    add_compile_definitions(_WIN32_WINNT=0x0A00 WIN32_LEAN_AND_MEAN NOMINMAX)
    # As deep as Linux's, for every thread.
    add_link_options(LINKER:--stack,8388608)
    if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
        # GCC spills AVX registers as if Windows' stack were aligned for them.
        add_compile_options(-Wa,-muse-unaligned-vector-move)
    endif()
elseif(EMSCRIPTEN)
    set(TEXACT_SYSTEM web)
    set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
else()
    set(TEXACT_SYSTEM linux)
    add_compile_options(-fno-semantic-interposition)
endif()

set(TEXACT_WARNINGS -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla)
# Vectors pass by value only to static functions, so their calling convention plays no part.
list(APPEND TEXACT_WARNINGS -Wno-psabi)
if(WIN32)
    # MinGW's isnan and its like narrow their argument in branches that are not taken.
    list(APPEND TEXACT_WARNINGS -Wno-float-conversion)
endif()
if(TEXACT_WERROR)
    list(APPEND TEXACT_WARNINGS -Werror)
endif()

if(TEXACT_SANITIZE OR TEXACT_FUZZ)
    set(TEXACT_SANITIZERS -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
elseif(TEXACT_SANITIZE_THREADS)
    set(TEXACT_SANITIZERS -fsanitize=thread)
endif()
if(TEXACT_SANITIZERS)
    # Line numbers are all that a report needs, and tracking the vector code's variables is slow.
    add_compile_options(${TEXACT_SANITIZERS} -fno-omit-frame-pointer -g1)
    add_link_options(${TEXACT_SANITIZERS})
    add_compile_definitions(TX_SANITIZED)
endif()
if(TEXACT_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()
