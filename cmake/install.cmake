include(CMakePackageConfigHelpers)

install(DIRECTORY golden/data/ DESTINATION "${CMAKE_INSTALL_DATADIR}/texact/golden")
install(DIRECTORY baselines DESTINATION "${CMAKE_INSTALL_DATADIR}/texact")
install(FILES README.md CHANGELOG.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
if(NOT WIN32)
    install(FILES packaging/completion.bash RENAME texact
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
endif()

# The man page is made from --help, so the two cannot disagree.
if(NOT CMAKE_CROSSCOMPILING AND NOT WIN32)
    add_custom_command(OUTPUT texact.1
        COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=$<TARGET_FILE:texact>" "-DVERSION=${PROJECT_VERSION}"
                "-DTEMPLATE=${PROJECT_SOURCE_DIR}/packaging/texact.1.in" -DOUTPUT=texact.1
                -P "${PROJECT_SOURCE_DIR}/cmake/man_page.cmake"
        DEPENDS texact packaging/texact.1.in cmake/man_page.cmake VERBATIM)
    add_custom_target(texact_man_page ALL DEPENDS texact.1)
    install(FILES "${PROJECT_BINARY_DIR}/texact.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

# texact::texact is the reference, and texact::adapter adds the case type: both are static. texact::reference and
# texact::conformance are the shared objects, of which the second holds all of the first.
set_target_properties(texact_case PROPERTIES EXPORT_NAME adapter)
set_target_properties(texact_reference_shared PROPERTIES EXPORT_NAME reference)
set_target_properties(texact_conformance_shared PROPERTIES EXPORT_NAME conformance)
install(TARGETS texact_reference texact_case texact_reference_shared texact_conformance_shared EXPORT texact)
install(TARGETS texact_conformance_static)
install(DIRECTORY reference/include/ conformance/case/include/ conformance/api/include/ drivers/include/ TYPE INCLUDE)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/texact")
install(EXPORT texact NAMESPACE texact:: FILE texact-config.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(texact-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/texact-config-version.cmake" DESTINATION "${package_folder}")

file(RELATIVE_PATH headers_from_pkgconfig "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
function(texact_pkg_config library description private_libraries)
    configure_file(packaging/texact.pc.in ${library}.pc @ONLY)
    install(FILES "${PROJECT_BINARY_DIR}/${library}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()
texact_pkg_config(texact "Bit-exact reference for GPU texturing, interpolation and blending" "")
texact_pkg_config(texact-conformance "The texact reference, with its cases and its judge"
    "-ljansson -lpng -lnettle -lOpenEXRCore -lutf8proc -lzstd -lz")

set(CPACK_GENERATOR DEB)
# Debian's format needs an address, and the project has none. Whoever distributes a package names their own.
set(TEXACT_MAINTAINER "The texact authors <texact@packages.invalid>" CACHE STRING "The Debian package's maintainer")
set(CPACK_PACKAGE_CONTACT "${TEXACT_MAINTAINER}")
set(CPACK_PACKAGE_DESCRIPTION "texact computes exactly how a GPU should interpolate, filter and blend. It runs
the same cases on OpenGL, OpenGL ES, Vulkan and OpenCL drivers, gives each a
verdict with its deviations, and names the cause of what is wrong.")
set(CPACK_PRE_BUILD_SCRIPTS "${PROJECT_SOURCE_DIR}/cmake/debian_files.cmake")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_SOURCE_DIR}/packaging/triggers")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# libepoxy opens these at run time, where dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libegl1, libgl1, libopengl0, libgles2")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "mesa-vulkan-drivers, mesa-opencl-icd, pocl-opencl-icd, vulkan-validationlayers, glslang-tools")
include(CPack)
