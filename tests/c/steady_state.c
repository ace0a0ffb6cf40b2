/* Feeding a text for the second time allocates nothing. The linker routes the static library's
 * allocations through the wrappers here. */
#include "check.h"

static size_t allocations;

#define COUNTED(type, name, parameters, arguments)                                                 \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters { return allocations++, __real_##name arguments; }

COUNTED(void *, malloc, (size_t size), (size))
COUNTED(void *, calloc, (size_t count, size_t size), (count, size))
COUNTED(void *, realloc, (void *old, size_t size), (old, size))
COUNTED(int, posix_memalign, (void **out, size_t alignment, size_t size), (out, alignment, size))

enum { LETTERS = 20000 };
static char text[LETTERS];

/* The text in pieces, some with other pieces as alternatives. Returns the segments with a hit. */
static int feed_text(edsm_matcher *matcher) {
    uint64_t seed = 2;
    int hits = 0;
    OK(edsm_reset(matcher));
    for (size_t at = 0; at + 100 < LETTERS;) {
        const char *strings[] = {text + at, text, text + at + 1};
        size_t lengths[] = {random_below(&seed, 100), random_below(&seed, 30), 1};
        bool matched;
        OK(edsm_feed_segment(matcher, strings, lengths, 1 + random_below(&seed, 3), &matched));
        hits += matched;
        at += lengths[0];
    }
    return hits;
}

int main(void) {
    uint64_t seed = 1;
    random_letters(&seed, "ACGT", text, LETTERS);
    for (size_t length = 4; length < LETTERS / 2; length *= 8) {
        edsm_matcher *matcher;
        allocations = 0;
        OK(edsm_new(text + 1000, length, &matcher));
        CHECK(feed_text(matcher) > 0 && allocations > 0);
        allocations = 0;
        CHECK(feed_text(matcher) > 0 && allocations == 0);
        edsm_free(matcher);
    }
    return 0;
}
