// Assertions for the C++ tests.
#ifndef CHECK_HPP
#define CHECK_HPP

#include "check.h"

#include <edsm.hpp>

// The status of the edsm::Error that `action` throws, or EDSM_OK.
template <class Action> edsm_status status_of(Action action) {
    try {
        action();
    } catch (const edsm::Error &error) {
        CHECK(*error.what() != '\0');
        return error.status();
    }
    return EDSM_OK;
}

#define THROWS(statement, status) CHECK(status_of([&] { statement; }) == (status))

inline std::string random_string(uint64_t *seed, const char *alphabet, size_t length) {
    std::string string(length, ' ');
    random_letters(seed, alphabet, string.data(), length);
    return string;
}

#endif
