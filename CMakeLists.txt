cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml edsm_version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" edsm_version "${edsm_version}")
project(edsm VERSION ${edsm_version} DESCRIPTION "Exact, index-free search in pangenomes" LANGUAGES C)

option(EDSM_BUILD_PROGRAM "Build the edsm program" ${PROJECT_IS_TOP_LEVEL})
option(EDSM_BUILD_TESTS "Build the examples and the tests" ${PROJECT_IS_TOP_LEVEL})
option(EDSM_INSTALL "Give edsm install rules" ${PROJECT_IS_TOP_LEVEL})
set(EDSM_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

include(GNUInstallDirs)
include(cmake/Libraries.cmake)
if(EDSM_INSTALL)
    include(cmake/Install.cmake)
endif()

if(EDSM_BUILD_TESTS)
    enable_language(CXX)
    enable_testing()
    include(cmake/TestPrograms.cmake)
    add_subdirectory(c_examples)
    add_subdirectory(tests/c)
endif()
