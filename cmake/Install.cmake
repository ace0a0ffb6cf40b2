# Install rules and packages. Nothing installed names the prefix, so it can be moved.

include(CMakePackageConfigHelpers)
set(edsm_package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/edsm")

# Newer versions ask which target makes a generated file.
if(CMAKE_VERSION VERSION_GREATER_EQUAL 4.5)
    set(edsm_from_cargo BUILD_DEPENDS edsm_cargo)
    set(edsm_from_program BUILD_DEPENDS edsm_printed)
endif()

install(TARGETS edsm_shared edsm_static EXPORT edsm
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES "${edsm_archive}" TYPE LIB ${edsm_from_cargo})
install(FILES include/edsm.h include/edsm.hpp TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)

install(EXPORT edsm NAMESPACE edsm:: FILE edsm-config.cmake DESTINATION "${edsm_package_dir}")
write_basic_package_version_file(edsm-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/edsm-config-version.cmake" DESTINATION "${edsm_package_dir}")

file(RELATIVE_PATH edsm_libdir_to_includedir
     "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN edsm_system_libraries " -l" edsm_private_flags)
string(PREPEND edsm_private_flags "-l")
configure_file(cmake/edsm.pc.in edsm.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/edsm.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

# Installs, as `destination`, what the program prints for the remaining arguments.
function(edsm_install_printed destination)
    cmake_path(GET destination FILENAME name)
    cmake_path(GET destination PARENT_PATH folder)
    set(printed "${PROJECT_BINARY_DIR}/printed/${name}")
    file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/printed")
    add_custom_command(TARGET edsm_printed POST_BUILD
        COMMAND "${edsm_program}" ${ARGN} > "${printed}" BYPRODUCTS "${printed}" VERBATIM)
    install(FILES "${printed}" DESTINATION "${folder}" ${edsm_from_program})
endfunction()

if(EDSM_BUILD_PROGRAM)
    install(PROGRAMS "${edsm_program}" TYPE BIN ${edsm_from_cargo})
    add_custom_target(edsm_printed ALL)
    add_dependencies(edsm_printed edsm_cargo)
    edsm_install_printed("${CMAKE_INSTALL_MANDIR}/man1/edsm.1" manual)
    edsm_install_printed("${CMAKE_INSTALL_DATADIR}/bash-completion/completions/edsm" completions bash)
    edsm_install_printed("${CMAKE_INSTALL_DATADIR}/zsh/site-functions/_edsm" completions zsh)
    edsm_install_printed("${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d/edsm.fish" completions fish)
endif()

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ)
    find_program(EDSM_DPKG dpkg)
    if(EDSM_DPKG)
        list(APPEND CPACK_GENERATOR DEB)
    endif()
    set(CPACK_PACKAGE_CONTACT "The libedsm authors")
    set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION science)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libgcc-s1")
    include(CPack)
endif()
