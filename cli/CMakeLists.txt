file(GLOB sources CONFIGURE_DEPENDS *.c)
texact_program(texact ${sources})
texact_may_include(texact PRIVATE cli)
target_link_libraries(texact PRIVATE texact_run)
if(TARGET texact-worker)
    add_dependencies(texact texact-worker)
endif()

# The program finds its files relative to itself, so an installed tree can be moved.

file(RELATIVE_PATH goldens "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/texact/golden")
file(RELATIVE_PATH source_goldens "${PROJECT_BINARY_DIR}" "${PROJECT_SOURCE_DIR}/golden/data")
set_source_files_properties(command.c PROPERTIES COMPILE_DEFINITIONS
    "TX_INSTALLED_GOLDENS=\"${goldens}\";TX_SOURCE_GOLDENS=\"${source_goldens}\"")

if(TEXACT_TESTS OR WIN32)
    add_subdirectory(tests/rogue)
endif()
