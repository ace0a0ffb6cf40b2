# How the examples, the tests and the manual's code blocks are built and run.

find_package(Threads REQUIRED)
find_program(EDSM_VALGRIND valgrind)

# edsm_add_program(NAME SOURCE [STATIC]) builds one source as strict C99 or C++17.
function(edsm_add_program name source)
    add_executable(${name} ${source})
    set_target_properties(${name} PROPERTIES
        C_STANDARD 99 C_EXTENSIONS OFF CXX_STANDARD 17 CXX_EXTENSIONS OFF)
    target_compile_options(${name} PRIVATE -O1 -g -Wall -Wextra -Wpedantic -Wshadow -Werror)
    if("STATIC" IN_LIST ARGN)
        target_link_libraries(${name} PRIVATE edsm::static Threads::Threads)
    else()
        target_link_libraries(${name} PRIVATE edsm::edsm Threads::Threads)
    endif()
endfunction()

# edsm_add_test(PROGRAM [ARGS ...] [PRINTS TEXT] [MEMCHECK]) runs a program from the project's
# root. It must exit with 0, leave standard error empty, and print exactly TEXT if that is given.
# MEMCHECK runs it again under valgrind, where that is installed.
function(edsm_add_test program)
    cmake_parse_arguments(PARSE_ARGV 1 test MEMCHECK PRINTS ARGS)
    set(command "$<TARGET_FILE:${program}>" ${test_ARGS})
    set(expect "${PROJECT_SOURCE_DIR}/cmake/Expect.cmake")
    add_test(NAME ${program} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
        COMMAND "${CMAKE_COMMAND}" "-DCOMMAND=${command}" "-DPRINTS=${test_PRINTS}" -P "${expect}")
    if(test_MEMCHECK AND EDSM_VALGRIND)
        add_test(NAME ${program}_valgrind WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
            COMMAND "${EDSM_VALGRIND}" --quiet --error-exitcode=1 --leak-check=full
                    --suppressions=tests/c/valgrind.supp ${command})
    endif()
endfunction()

# Builds and runs each ```c and ```cpp block of a page as a whole program. A ```text block that
# follows at once is what it must print.
function(edsm_test_code_blocks page)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${page}")
    file(READ "${PROJECT_SOURCE_DIR}/${page}" rest)
    cmake_path(GET page STEM stem)
    set(number 0)
    while(rest MATCHES "\n```(c|cpp)\n(.*)")
        math(EXPR number "${number} + 1")
        string(TOLOWER "${stem}_block_${number}" name)
        set(source "${name}.${CMAKE_MATCH_1}")
        set(rest "${CMAKE_MATCH_2}")
        string(FIND "${rest}" "```" end)
        string(SUBSTRING "${rest}" 0 ${end} code)
        string(SUBSTRING "${rest}" ${end} -1 rest)
        file(CONFIGURE OUTPUT "${source}" CONTENT "@code@" @ONLY)
        edsm_add_program(${name} "${CMAKE_CURRENT_BINARY_DIR}/${source}")
        if(rest MATCHES "^```\n+```text\n([^`]*)```")
            edsm_add_test(${name} PRINTS "${CMAKE_MATCH_1}")
        else()
            edsm_add_test(${name})
        endif()
    endwhile()
endfunction()
