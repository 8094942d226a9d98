# Lets a target include headers of the given folders, by their paths from the root. Each folder is reached through a
# link in a directory of its own, so that naming one does not open its neighbours. On Windows, links need a privilege.
function(texact_may_include target scope)
    if(CMAKE_HOST_WIN32)
        target_include_directories(${target} ${scope} "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
        return()
    endif()
    foreach(folder IN LISTS ARGN)
        string(REPLACE "/" "-" key "${folder}")
        set(root "${PROJECT_BINARY_DIR}/include/${key}")
        get_filename_component(parent "${root}/${folder}" DIRECTORY)
        file(MAKE_DIRECTORY "${parent}")
        file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${folder}" "${root}/${folder}" SYMBOLIC)
        target_include_directories(${target} ${scope} "$<BUILD_INTERFACE:${root}>")
    endforeach()
endfunction()

# The arithmetic that the reference shares with envelopes and models. Nothing above conformance/ may see it.
set(TEXACT_STAGES reference/stages reference/math)

# For files that are specialised by hand. GCC's own specialising of their loops only makes them slow to compile.
function(texact_vector_code)
    set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS
        "$<$<C_COMPILER_ID:GNU>:-fno-unswitch-loops;-fno-split-loops;-fno-peel-loops;-fno-tree-loop-vectorize>")
endfunction()

# A static library of every C file in FOLDERS and SUBFOLDERS, whose headers only those who link it can see.
function(texact_library name)
    cmake_parse_arguments(arg "" "" "FOLDERS;SUBFOLDERS;USES;SEES" ${ARGN})
    set(patterns ${arg_FOLDERS} ${arg_SUBFOLDERS})
    list(TRANSFORM patterns PREPEND "${PROJECT_SOURCE_DIR}/")
    list(TRANSFORM patterns APPEND "/*.c")
    file(GLOB sources CONFIGURE_DEPENDS ${patterns})
    add_library(${name} STATIC ${sources})
    texact_may_include(${name} PUBLIC ${arg_FOLDERS})
    texact_may_include(${name} PRIVATE ${arg_SEES})
    target_link_libraries(${name} PUBLIC ${arg_USES})
    target_compile_options(${name} PRIVATE ${TEXACT_WARNINGS})
endfunction()

# A versioned shared object of the static libraries in OF, which exports the functions that the headers in
# HEADER_FOLDERS declare, and nothing else.
function(texact_shared_library name file)
    if(EMSCRIPTEN)
        return()
    endif()
    cmake_parse_arguments(arg "" "" "OF;HEADER_FOLDERS;USES" ${ARGN})
    list(TRANSFORM arg_HEADER_FOLDERS PREPEND "${PROJECT_SOURCE_DIR}/")
    list(TRANSFORM arg_HEADER_FOLDERS APPEND "/texact/*.h")
    file(GLOB headers CONFIGURE_DEPENDS ${arg_HEADER_FOLDERS})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
    set(symbols "")
    foreach(header IN LISTS headers)
        file(STRINGS "${header}" lines REGEX "^[a-z].*[ *]tx_[a-z0-9_]+\\(")
        list(FILTER lines EXCLUDE REGEX "^(static|typedef) ")
        string(REGEX MATCHALL "tx_[a-z0-9_]+\\(" found "${lines}")
        list(APPEND symbols ${found})
    endforeach()
    string(REPLACE "(" "" symbols "${symbols}")
    if(WIN32)
        list(JOIN symbols "\n" symbols)
        set(script "${CMAKE_CURRENT_BINARY_DIR}/${file}.def")
        file(CONFIGURE OUTPUT "${script}" CONTENT "EXPORTS\n${symbols}\n")
        set(exporting "${script}")
    else()
        set(script "${CMAKE_CURRENT_BINARY_DIR}/${file}.map")
        file(CONFIGURE OUTPUT "${script}" CONTENT "TEXACT_${TEXACT_SOVERSION} { global: ${symbols}; local: *; };\n")
        set(exporting "LINKER:--version-script=${script}")
    endif()

    list(TRANSFORM arg_OF REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
    add_library(${name} SHARED ${objects})
    add_dependencies(${name} ${arg_OF})
    set_target_properties(${name} PROPERTIES OUTPUT_NAME ${file} LINKER_LANGUAGE C LINK_DEPENDS "${script}"
        VERSION ${TEXACT_SOVERSION}.0.0 SOVERSION ${TEXACT_SOVERSION})
    target_include_directories(${name} INTERFACE "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
    target_link_libraries(${name} PRIVATE ${arg_USES} PUBLIC m)
    target_link_options(${name} PRIVATE "${exporting}")
endfunction()

# A program that users start, at the top of the build tree.
function(texact_program name)
    add_executable(${name} ${ARGN})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
    target_compile_options(${name} PRIVATE ${TEXACT_WARNINGS})
    install(TARGETS ${name})
    if(WIN32)
        set(folder "${PROJECT_SOURCE_DIR}/packaging/windows")
        target_sources(${name} PRIVATE "${folder}/program.rc" "${folder}/discrete_gpu.c")
        set_source_files_properties("${folder}/program.rc" PROPERTIES OBJECT_DEPENDS "${folder}/program.manifest")
    endif()
endfunction()

# Compiles files into `target` as the table `table` of util/embedded.h.
function(texact_embed target table)
    set(output "${CMAKE_CURRENT_BINARY_DIR}/${target}_files.c")
    add_custom_command(OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" "-DTABLE=${table}" "-DOUTPUT=${output}" "-DFILES=${ARGN}"
                -P "${PROJECT_SOURCE_DIR}/cmake/embed.cmake"
        DEPENDS ${ARGN} "${PROJECT_SOURCE_DIR}/cmake/embed.cmake" VERBATIM)
    target_sources(${target} PRIVATE "${output}")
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
    texact_may_include(test_${name} PRIVATE ${name}/tests ${TEXACT_STAGES})
    target_link_libraries(test_${name} PRIVATE PkgConfig::criterion ${ARGN})
    target_compile_options(test_${name} PRIVATE -Wall -Wextra -Wno-psabi)
    target_compile_definitions(test_${name} PRIVATE ${TEXACT_TEST_DEFINITIONS})
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 1200)
endfunction()

# The tests that drive the built program, which are the Python files in each folder's tests/.
function(texact_program_tests)
    if(NOT TEXACT_TESTS)
        return()
    endif()
    # Debian's own name for it, which runs the Python that has Debian's packages.
    find_program(PYTEST NAMES pytest-3 pytest)
    add_test(NAME program WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
        COMMAND "${PYTEST}" --numprocesses auto "--build=${PROJECT_BINARY_DIR}")
    set_tests_properties(program PROPERTIES TIMEOUT 1800 ENVIRONMENT PYTHONDONTWRITEBYTECODE=1)
endfunction()
