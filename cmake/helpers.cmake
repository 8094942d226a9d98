# A static library of every C file in FOLDERS, whose headers only those who link it can see.
function(texact_library name)
    cmake_parse_arguments(arg "" "" "FOLDERS;USES" ${ARGN})
    list(TRANSFORM arg_FOLDERS APPEND "/*.c" OUTPUT_VARIABLE patterns)
    file(GLOB sources CONFIGURE_DEPENDS ${patterns})
    add_library(${name} STATIC ${sources})
    foreach(folder IN LISTS arg_FOLDERS)
        target_include_directories(${name} PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/${folder}>")
    endforeach()
    target_link_libraries(${name} PUBLIC ${arg_USES})
    target_compile_options(${name} PRIVATE ${TEXACT_WARNINGS})
endfunction()

# Compiles files into `target` as the table `table` of embedded.h.
function(texact_embed target table)
    set(output "${CMAKE_CURRENT_BINARY_DIR}/${target}_files.c")
    add_custom_command(OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" "-DTABLE=${table}" "-DOUTPUT=${output}" "-DFILES=${ARGN}"
                -P "${PROJECT_SOURCE_DIR}/cmake/embed.cmake"
        DEPENDS ${ARGN} "${PROJECT_SOURCE_DIR}/cmake/embed.cmake" VERBATIM)
    target_sources(${target} PRIVATE "${output}")
    target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/cmake")
endfunction()

set(TEXACT_TEST_DEFINITIONS
    SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}" SANITIZED=$<BOOL:${TEXACT_SANITIZE}>)

# One Criterion program from the C files in this folder's tests/.
function(texact_tests name)
    file(GLOB sources CONFIGURE_DEPENDS tests/*.c)
    if(NOT TEXACT_TESTS OR NOT sources)
        return()
    endif()
    add_executable(test_${name} ${sources})
    target_link_libraries(test_${name} PRIVATE PkgConfig::criterion ${ARGN})
    target_compile_options(test_${name} PRIVATE -Wall -Wextra)
    target_compile_definitions(test_${name} PRIVATE ${TEXACT_TEST_DEFINITIONS})
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 1200)
endfunction()
