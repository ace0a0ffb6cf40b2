/* Assertions and seeded random numbers for the C and C++ tests. */
#ifndef CHECK_H
#define CHECK_H

#include <edsm.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void check_that(bool holds, const char *what, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s (last error: %s)\n", file, line, what, edsm_last_error());
    exit(1);
}

#define CHECK(...) check_that((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define OK(call) CHECK((call) == EDSM_OK)
/* The call gives the status, with a detail that mentions `words`. */
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(edsm_last_error(), words))

static inline bool is(edsm_string string, const char *expected) {
    return string.length == strlen(expected) && memcmp(string.bytes, expected, string.length) == 0;
}

static inline size_t random_below(uint64_t *seed, size_t bound) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (size_t)(*seed >> 33) % bound;
}

static inline void random_letters(uint64_t *seed, const char *alphabet, char *out, size_t count) {
    size_t size = strlen(alphabet);
    for (size_t i = 0; i < count; i++) out[i] = alphabet[random_below(seed, size)];
}

#endif
