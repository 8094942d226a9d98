include(CMakePackageConfigHelpers)

install(TARGETS texact)
install(DIRECTORY golden/data/ DESTINATION "${CMAKE_INSTALL_DATADIR}/texact/golden")
install(DIRECTORY baselines DESTINATION "${CMAKE_INSTALL_DATADIR}/texact")
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
install(FILES packaging/completion.bash RENAME texact DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

# The man page is made from --help, so the two cannot disagree.
if(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(OUTPUT texact.1
        COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=$<TARGET_FILE:texact>" "-DVERSION=${PROJECT_VERSION}"
                "-DTEMPLATE=${PROJECT_SOURCE_DIR}/packaging/texact.1.in" -DOUTPUT=texact.1
                -P "${PROJECT_SOURCE_DIR}/cmake/man_page.cmake"
        DEPENDS texact packaging/texact.1.in cmake/man_page.cmake VERBATIM)
    add_custom_target(texact_man_page ALL DEPENDS texact.1)
    install(FILES "${PROJECT_BINARY_DIR}/texact.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

# texact::texact is the reference. texact::adapter adds the case type and the adapter interface.
set_target_properties(texact_case PROPERTIES EXPORT_NAME adapter)
install(TARGETS texact_reference texact_case EXPORT texact)
install(DIRECTORY reference/include/ conformance/case/include/ drivers/include/ TYPE INCLUDE)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/texact")
install(EXPORT texact NAMESPACE texact:: FILE texact-config.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(texact-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/texact-config-version.cmake" DESTINATION "${package_folder}")

file(RELATIVE_PATH headers_from_pkgconfig "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(packaging/texact.pc.in texact.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/texact.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The texact project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# libepoxy opens these at run time, where dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libegl1, libgl1, libopengl0, libgles2")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "mesa-vulkan-drivers, mesa-opencl-icd, pocl-opencl-icd, vulkan-validationlayers")
include(CPack)
