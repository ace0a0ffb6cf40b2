/* Many clones of one matcher on many threads, each against a letter-by-letter reference. They
 * race to build what the pattern's engines share. Every string is a heap block of its exact size,
 * so that valgrind sees a read past it. */
#include "check.h"

#include <pthread.h>

enum { THREADS = 8, HANDLES = 8, SEGMENTS = 40, M = 200, WORDS = (M + 63) / 64, MOST_STRINGS = 4 };

static char pattern[M];
static edsm_matcher *original;

struct stream {
    edsm_matcher *matcher;
    bool active[M + 1];
};

static bool advance(const bool *from, const char *string, size_t length, bool *merged) {
    bool active[M + 1], matched = false;
    memcpy(active, from, sizeof active);
    for (size_t at = 0; at < length; at++) {
        active[0] = true;
        for (size_t i = M; i > 0; i--) active[i] = active[i - 1] && pattern[i - 1] == string[at];
        matched |= active[M];
    }
    for (size_t i = 1; i <= M; i++) merged[i] |= active[i];
    return matched;
}

static bool feed_and_compare(struct stream *stream, uint64_t *seed) {
    char *strings[MOST_STRINGS];
    size_t lengths[MOST_STRINGS], count = 1 + random_below(seed, MOST_STRINGS);
    size_t longest = M - 1;
    while (longest > 0 && !stream->active[longest]) longest--;
    bool after[M + 1] = {false}, expected = false, matched;
    for (size_t i = 0; i < count; i++) {
        lengths[i] = random_below(seed, 120);
        strings[i] = malloc(lengths[i]);
        random_letters(seed, "ACGT", strings[i], lengths[i]);
        if (random_below(seed, 2) && lengths[i] > 0) {
            memcpy(strings[i], pattern + longest,
                   lengths[i] < M - longest ? lengths[i] : M - longest);
        }
        expected |= advance(stream->active, strings[i], lengths[i], after);
    }
    OK(edsm_feed_segment(stream->matcher, (const char *const *)strings, lengths, count, &matched));
    for (size_t i = 0; i < count; i++) free(strings[i]);

    uint64_t words[WORDS];
    OK(edsm_active_prefixes(stream->matcher, words, WORDS));
    CHECK(matched == expected);
    for (size_t bit = 0; bit < M; bit++) CHECK((words[bit / 64] >> bit % 64 & 1) == after[bit + 1]);
    memcpy(stream->active, after, sizeof after);
    return matched;
}

static void *work(void *argument) {
    int number = *(int *)argument, hits = 0;
    uint64_t seed = (uint64_t)number;
    struct stream streams[HANDLES] = {{NULL, {false}}};
    for (int i = 0; i < HANDLES; i++) {
        OK(edsm_clone(original, &streams[i].matcher));
        OK(edsm_set_engine(streams[i].matcher, i % 4));
    }
    char own_error[16];
    sprintf(own_error, "%d", 100 + number);
    CHECK(edsm_set_engine(streams[0].matcher, 100 + number) == EDSM_ERROR_UNKNOWN_ENGINE);

    for (int i = 0; i < SEGMENTS * HANDLES; i++)
        hits += feed_and_compare(&streams[i % HANDLES], &seed);
    CHECK(hits > 0 && strstr(edsm_last_error(), own_error));
    for (int i = 0; i < HANDLES; i++) edsm_free(streams[i].matcher);
    return NULL;
}

int main(void) {
    uint64_t seed = 99;
    random_letters(&seed, "AC", pattern, M);
    OK(edsm_new(pattern, M, &original));
    pthread_t threads[THREADS];
    int numbers[THREADS];
    for (int i = 0; i < THREADS; i++) {
        numbers[i] = i;
        CHECK(pthread_create(&threads[i], NULL, work, &numbers[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    edsm_free(original);
    return 0;
}
