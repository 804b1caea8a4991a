# CPack runs this on the installed files before it packs them, for what Debian's policy asks beyond a plain install.
set(shared "${CPACK_TEMPORARY_DIRECTORY}/usr/share")
set(documents "${shared}/doc/tessera")

file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/changelog" entry REGEX "^tessera \\(${CPACK_PACKAGE_VERSION}\\)")
if(NOT entry)
    message(FATAL_ERROR "resources/debian/changelog has no entry for version ${CPACK_PACKAGE_VERSION}.")
endif()

file(COPY "${CMAKE_CURRENT_LIST_DIR}/changelog" "${CMAKE_CURRENT_LIST_DIR}/copyright" DESTINATION "${documents}"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
# Debian keeps one copy of the GPL for all its packages.
file(CREATE_LINK ../../common-licenses/GPL-3 "${documents}/LICENSE" SYMBOLIC)
execute_process(COMMAND gzip --best --no-name "${documents}/changelog" "${shared}/man/man1/tessera.1"
    COMMAND_ERROR_IS_FATAL ANY)
