add_compile_definitions(PROJECT_VERSION="${PROJECT_VERSION}")

foreach(source matcher.c threads.c sets.c texts.c wrappers.cpp walk.cpp)
    cmake_path(GET source STEM name)
    edsm_add_program(test_${name} ${source})
    edsm_add_test(test_${name} MEMCHECK)
endforeach()

edsm_test_code_blocks(README.md)
edsm_test_code_blocks(docs/embedding.md)

edsm_add_program(feed "${PROJECT_SOURCE_DIR}/benches/feed/feed.c")
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/paper.txt" "GTAT\n")
add_test(NAME feed COMMAND feed "${CMAKE_CURRENT_SOURCE_DIR}/data/paper.eds" paper.txt)
set_tests_properties(feed PROPERTIES PASS_REGULAR_EXPRESSION "\nsegments\t1\t5\t6\n$")

find_package(Python3 REQUIRED COMPONENTS Interpreter)
if(TARGET htslib_vcf)
    add_test(NAME htslib_vcf COMMAND Python3::Interpreter
        "${CMAKE_CURRENT_SOURCE_DIR}/htslib_example.py" $<TARGET_FILE:htslib_vcf>)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    edsm_add_program(test_memory_cap memory_cap.c)
    edsm_add_test(test_memory_cap)

    edsm_add_program(test_steady_state steady_state.c STATIC)
    target_link_options(test_steady_state PRIVATE
        LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign)
    edsm_add_test(test_steady_state)

    add_test(NAME abi_surface COMMAND Python3::Interpreter
        "${PROJECT_SOURCE_DIR}/tests/abi/surface.py" "${CMAKE_C_COMPILER}"
        $<TARGET_FILE:edsm::edsm> "${EDSM_CARGO_TARGET_DIR}/release/libedsm.so")
endif()
