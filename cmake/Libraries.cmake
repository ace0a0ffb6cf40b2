# edsm::static is cargo's archive. edsm::edsm is linked from it here, which gives it a SONAME and
# lets CMake install it as any other library, while cargo's own libedsm.so needs no symlink.

find_program(EDSM_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT EDSM_CARGO)
    message(FATAL_ERROR "edsm is written in Rust and needs cargo: see https://rustup.rs")
endif()

set(edsm_archive "${EDSM_CARGO_TARGET_DIR}/release/libedsm.a")
set(edsm_program "${EDSM_CARGO_TARGET_DIR}/release/edsm")
set(edsm_system_libraries pthread ${CMAKE_DL_LIBS} m)

if(EDSM_BUILD_PROGRAM)
    set(edsm_cargo_options "")
    set(edsm_cargo_products "${edsm_archive}" "${edsm_program}")
else()
    set(edsm_cargo_options --lib --no-default-features)
    set(edsm_cargo_products "${edsm_archive}")
endif()

# It always runs, as only cargo knows what is stale, and always optimises, as a debug build of
# the caller has no use for a slow search.
add_custom_target(edsm_cargo ALL
    COMMAND "${EDSM_CARGO}" build --release --locked ${edsm_cargo_options}
            --target-dir "${EDSM_CARGO_TARGET_DIR}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    BYPRODUCTS ${edsm_cargo_products}
    USES_TERMINAL VERBATIM)

add_library(edsm_static INTERFACE)
add_library(edsm::static ALIAS edsm_static)
add_dependencies(edsm_static edsm_cargo)
set_target_properties(edsm_static PROPERTIES EXPORT_NAME static)
target_include_directories(edsm_static INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_LIBDIR BASE_DIRECTORY "$<INSTALL_PREFIX>"
           OUTPUT_VARIABLE edsm_installed_libdir)
target_link_libraries(edsm_static INTERFACE
    "$<BUILD_INTERFACE:${edsm_archive}>"
    "$<INSTALL_INTERFACE:${edsm_installed_libdir}/libedsm.a>"
    ${edsm_system_libraries})

add_library(edsm_shared SHARED cmake/shared.c)
add_library(edsm::edsm ALIAS edsm_shared)
set_target_properties(edsm_shared PROPERTIES
    OUTPUT_NAME edsm EXPORT_NAME edsm VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(edsm_shared PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_libraries(edsm_shared PRIVATE edsm_static)

# The header's functions are the roots of the link, and its only exports.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/edsm.h)
file(READ "${PROJECT_SOURCE_DIR}/include/edsm.h" edsm_header)
string(REGEX MATCHALL "\n[a-z][a-z0-9_ *]*[ *]edsm_[a-z0-9_]+\\(" edsm_functions "${edsm_header}")
list(TRANSFORM edsm_functions REPLACE "^.*[ *](edsm_[a-z0-9_]+)\\($" "\\1")
if(APPLE)
    list(TRANSFORM edsm_functions PREPEND "LINKER:-exported_symbol,_")
    target_link_options(edsm_shared PRIVATE ${edsm_functions} LINKER:-dead_strip)
else()
    list(TRANSFORM edsm_functions PREPEND "LINKER:--undefined=")
    target_link_options(edsm_shared PRIVATE ${edsm_functions}
        "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map"
        LINKER:--gc-sections,--strip-debug,--as-needed,--no-undefined)
endif()
