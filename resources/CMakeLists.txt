# What is installed, and the Debian package of it.
include(GNUInstallDirs)

install(TARGETS tessera)
install(FILES tessera.desktop DESTINATION "${CMAKE_INSTALL_DATADIR}/applications")
install(FILES tessera.svg DESTINATION "${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps")
install(FILES tessera.metainfo.xml DESTINATION "${CMAKE_INSTALL_DATADIR}/metainfo" RENAME org.example.tessera.metainfo.xml)
install(FILES tessera-mime.xml DESTINATION "${CMAKE_INSTALL_DATADIR}/mime/packages" RENAME tessera.xml)
install(FILES completion.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME tessera)
install(FILES tessera.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(DIRECTORY lessons DESTINATION "${CMAKE_INSTALL_DATADIR}/tessera")
install(DIRECTORY ../docs DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/tessera")
install(FILES ../README.md ../CHANGELOG.md ../LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/tessera")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME tessera)
# Debian insists on an address. Tessera has none, so this one is at a domain that is reserved for examples.
set(CPACK_PACKAGE_CONTACT "The Tessera developers <tessera@example.org>")
set(CPACK_PACKAGE_DESCRIPTION [[
Tessera rebuilds one recording out of the sounds of another, and shows every
step of the way. It also takes recordings apart with non-negative matrix
factorisation, and has lessons for teaching that.]])
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_SOURCE_DIR}/debian/FollowPolicy.cmake")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is found at run time, and so does not show among the libraries.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "qt6-qpa-plugins, qt6-wayland, ffmpeg, libasound2-plugins, fonts-dejavu-core, fonts-inter, fonts-stix")
if(Qt6_VERSION VERSION_GREATER_EQUAL 6.7)
    # The window's icon needs them. Debian 12 has them in the package of the library.
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", qt6-svg-plugins")
endif()
include(CPack)
