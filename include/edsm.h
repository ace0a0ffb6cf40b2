/*
 * libedsm: exact, index-free search in pangenomes. MIT licence.
 *
 * These conventions hold for every function.
 *
 * Errors. A function that can fail returns an edsm_status, and EDSM_OK is 0.
 *   edsm_status_message() describes a status, and edsm_last_error() the calling
 *   thread's last failure in detail. A failed call changes nothing: outputs are
 *   written only on success, and handles stay usable. The library never prints
 *   or exits, and running out of memory for an input is a status.
 *
 * Pointers. None may be NULL unless its function says so, and a NULL is refused
 *   with EDSM_ERROR_NULL_POINTER. Any other pointer must be valid for the
 *   length that comes with it.
 *
 * Ownership. Nothing is borrowed once a call returns. A handle written to an
 *   `out` argument is the caller's, until it goes to the `free` function of its
 *   type. Handles may be freed in any order, and freeing NULL does nothing.
 *
 * Threads. Any thread may use any handle. Calls that take a handle as const may
 *   overlap one another; any other call needs that handle to itself. Handles
 *   are independent, clones too.
 *
 * Sets of strings. They come as `strings`, `lengths` and `count`, and a set has
 *   at least one string. `lengths` may be NULL when the strings end in NUL.
 *   Otherwise a string may hold any bytes, and one of length 0 may be NULL.
 *   Duplicates are harmless.
 *
 * Prefix vectors. A prefix of the pattern is active when some string spelled by
 *   the text so far ends with it. The one of length i, from 1 to m, is bit
 *   (i - 1) % 64 of word (i - 1) / 64. A buffer holds at least (m + 63) / 64
 *   words. Its bits past m are written as 0, and are an error when read.
 */

#ifndef EDSM_H
#define EDSM_H

/* cbindgen writes this file from src/ffi. Do not edit it. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The engine that a cost model expects to be fastest, segment by segment. The default.
#define EDSM_ENGINE_AUTO 0

// Compares each string after each active prefix, 64 prefixes at a time.
#define EDSM_ENGINE_BIT_PARALLEL 1

// Looks each string up in an index of the pattern, and walks its occurrences.
#define EDSM_ENGINE_OCCURRENCES 2

// Anchors, periodicity, Fourier transforms and matrix products.
#define EDSM_ENGINE_MATRIX 3

// One pattern of exact bytes, and its active prefixes in a text that arrives a segment at a
// time. Its memory does not grow with the text.
typedef struct edsm_matcher edsm_matcher;

// What a call came to. Each error keeps its number, and later versions may add more.
typedef int32_t edsm_status;

// The call succeeded.
#define EDSM_OK 0

// A pointer is NULL where that is not allowed.
#define EDSM_ERROR_NULL_POINTER 1

// A pattern has no letters.
#define EDSM_ERROR_EMPTY_PATTERN 2

// A set has no strings.
#define EDSM_ERROR_EMPTY_SET 3

// A buffer has fewer words than the pattern needs.
#define EDSM_ERROR_SHORT_BUFFER 4

// A prefix vector has a bit set past the pattern's length.
#define EDSM_ERROR_PREFIX_PAST_END 5

// The engine is none of the `EDSM_ENGINE_` values.
#define EDSM_ERROR_UNKNOWN_ENGINE 6

// An argument or an option makes no sense, alone or with the others.
#define EDSM_ERROR_INVALID_ARGUMENT 7

// A pattern cannot be searched for as asked.
#define EDSM_ERROR_INVALID_PATTERN 8

// The input is past one of the library's stated limits.
#define EDSM_ERROR_LIMIT 9

// There is not enough memory.
#define EDSM_ERROR_OUT_OF_MEMORY 10

// The system could not read a file.
#define EDSM_ERROR_IO 11

// A file is truncated, corrupt, malformed or at odds with another.
#define EDSM_ERROR_BAD_INPUT 12

// The library has a bug. The handle can still be freed.
#define EDSM_ERROR_INTERNAL 13

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Makes a matcher at the start of a text, for a pattern of at least one byte. All 256 values
// are letters, NUL included, and match only themselves. Free it with edsm_free().
edsm_status edsm_new(const char *pattern, size_t length, edsm_matcher **out);

// Makes an independent matcher with the same active prefixes and engine, and counters at 0.
// The two share the compiled pattern, so this costs only the state.
edsm_status edsm_clone(const edsm_matcher *matcher, edsm_matcher **out);

// Frees a matcher.
void edsm_free(edsm_matcher *matcher);

// Takes the text's next segment, a set of strings. `*matched` says whether an occurrence of the
// pattern has its last letter in it; `matched` may be NULL.
edsm_status edsm_feed_segment(edsm_matcher *matcher,
                              const char *const *strings,
                              const size_t *lengths,
                              size_t count,
                              bool *matched);

// Goes back to the start of a text. The engine and the counters stay.
edsm_status edsm_reset(edsm_matcher *matcher);

// Writes the active prefixes as a prefix vector of `word_count` words.
edsm_status edsm_active_prefixes(const edsm_matcher *matcher, uint64_t *words, size_t word_count);

// Replaces the active prefixes with any set at all. The bitwise OR of two states is the state
// where their paths join, so with edsm_active_prefixes() this walks any graph.
edsm_status edsm_set_active_prefixes(edsm_matcher *matcher,
                                     const uint64_t *words,
                                     size_t word_count);

// Adds the active prefixes of `other`, a matcher of the same pattern, as where two paths join.
edsm_status edsm_merge(edsm_matcher *matcher, const edsm_matcher *other);

// Solves the Active Prefixes problem alone: `extended` becomes every prefix that is one of
// `active` followed by one of the strings. It starts no new prefixes, and leaves the matcher's
// own as they are. Both vectors have `word_count` words, and they may be the same.
edsm_status edsm_solve_active_prefixes(edsm_matcher *matcher,
                                       const uint64_t *active,
                                       const char *const *strings,
                                       const size_t *lengths,
                                       size_t count,
                                       uint64_t *extended,
                                       size_t word_count);

// Chooses how active prefixes are extended: one of the `EDSM_ENGINE_` values. All give the
// same answers. Any but EDSM_ENGINE_AUTO runs on every segment, however small.
edsm_status edsm_set_engine(edsm_matcher *matcher, int32_t engine);

// The static name of a counter, for `index` from 0, or NULL after the last. The counters follow
// the engines' inner workings, so their names may change between versions.
const char *edsm_counter_name(size_t index);

// Writes how often the engines' path called `name` has run for this matcher. Segments that
// need no engine count nowhere.
edsm_status edsm_counter(const edsm_matcher *matcher, const char *name, uint64_t *value);

// A static description of any status, never NULL.
const char *edsm_status_message(edsm_status status);

// The detail of the calling thread's last failure, or "" before the first. It lasts until that
// thread fails again or ends.
const char *edsm_last_error(void);

// The library's version, as a static "MAJOR.MINOR.PATCH".
const char *edsm_version(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* EDSM_H */
