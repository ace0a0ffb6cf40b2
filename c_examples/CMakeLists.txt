edsm_add_program(paper_example paper_example.c)
edsm_add_test(paper_example PRINTS "\
GTAT ends in segment 1
GTAT ends in segment 5
GTAT ends in segment 6")

edsm_add_program(boolean_product boolean_product.c STATIC)
edsm_add_test(boolean_product PRINTS "The product of two 96 x 96 matrices agrees with the definition.")

edsm_add_program(search_variants search_variants.c)
edsm_add_test(search_variants
    ARGS tests/data/chr20-sample.fa.gz tests/data/chr20-sample.vcf.gz AACTTTTCTGAATTATGTAA
    PRINTS "sample:13676-13699 + AACTTTTCTGAATTATGTAA, 0 mismatches, 13685:GAACT>G")

edsm_add_program(graph_walk graph_walk.cpp)
edsm_add_test(graph_walk PRINTS "\
through the nested bubble: ACGTTGCA ends in >6
through the inversion: CACCTTGA ends in >8
three times round the loop: GATCTCTCGG ends in >10
on no path: ACGTTTCA ends nowhere")

find_path(EDSM_HTSLIB_INCLUDE htslib/vcf.h)
find_library(EDSM_HTSLIB hts)
option(EDSM_REQUIRE_HTSLIB "Fail, rather than skip its example, where htslib is missing" OFF)
if(EDSM_HTSLIB_INCLUDE AND EDSM_HTSLIB)
    edsm_add_program(htslib_vcf htslib_vcf.c)
    target_include_directories(htslib_vcf SYSTEM PRIVATE "${EDSM_HTSLIB_INCLUDE}")
    target_link_libraries(htslib_vcf PRIVATE "${EDSM_HTSLIB}")
elseif(EDSM_REQUIRE_HTSLIB)
    message(FATAL_ERROR "htslib was not found")
else()
    message(STATUS "htslib was not found, so its example is not built")
endif()
