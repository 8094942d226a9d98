# Run by CPack on the staged tree: adds and compresses what Debian's policy asks for.
set(share "${CPACK_TEMPORARY_DIRECTORY}/usr/share")
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE "${share}/doc/texact/changelog" "texact (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Built from source. CHANGELOG.md says what each release changes.

 -- ${CPACK_PACKAGE_CONTACT}  ${now}
")
file(RENAME "${share}/doc/texact/LICENSE" "${share}/doc/texact/copyright")
file(GLOB pages "${share}/man/man1/*.1")
execute_process(COMMAND gzip -9n "${share}/doc/texact/changelog" ${pages} COMMAND_ERROR_IS_FATAL ANY)
# The builder's umask must not reach the package.
execute_process(COMMAND chmod -R u+w,go+rX,go-w "${CPACK_TEMPORARY_DIRECTORY}" COMMAND_ERROR_IS_FATAL ANY)
