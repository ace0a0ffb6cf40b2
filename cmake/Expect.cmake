# The check behind edsm_add_test: cmake -DCOMMAND=... -DPRINTS=... -P Expect.cmake
cmake_minimum_required(VERSION 3.21)

execute_process(COMMAND ${COMMAND} RESULT_VARIABLE status OUTPUT_VARIABLE out ERROR_VARIABLE errors)
string(STRIP "${out}" out)
string(STRIP "${PRINTS}" PRINTS)
if(NOT status EQUAL 0 OR NOT errors STREQUAL "")
    message(FATAL_ERROR "status ${status}\n${out}\n${errors}")
elseif(NOT PRINTS STREQUAL "" AND NOT out STREQUAL PRINTS)
    message(FATAL_ERROR "expected:\n${PRINTS}\nprinted:\n${out}")
endif()
