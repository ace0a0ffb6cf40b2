/* Under a rising cap on the address space, each call either works or reports that memory ran
 * out and changes nothing. An abort fails the test. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MIB = 1 << 20, M = 2 * MIB, WORDS = M / 64, PIECE = 500 };

/* Leaves the process `room` more bytes than it has now. */
static void cap(size_t room) {
    unsigned long pages;
    FILE *usage = fopen("/proc/self/statm", "r");
    CHECK(usage && fscanf(usage, "%lu", &pages) == 1 && fclose(usage) == 0);
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = pages * (rlim_t)sysconf(_SC_PAGESIZE) + room;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

static void lift_cap(void) {
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = limit.rlim_max;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

static void a_huge_pattern_is_refused(void) {
    size_t limit = (size_t)1 << 30;
    char *untouched = calloc(limit + 1, 1);
    CHECK(untouched);
    edsm_matcher *matcher = NULL;
    cap(64 * MIB);
    FAILS(edsm_new(untouched, limit, &matcher), EDSM_ERROR_OUT_OF_MEMORY, "memory");
    FAILS(edsm_new(untouched, limit + 1, &matcher), EDSM_ERROR_LIMIT, "1073741824");
    lift_cap();
    CHECK(matcher == NULL);
    free(untouched);
}

static void a_feed_can_be_tried_again(const char *pattern, int32_t engine) {
    static uint64_t before[WORDS], after[WORDS];
    edsm_matcher *matcher;
    OK(edsm_new(pattern, M, &matcher));
    OK(edsm_set_engine(matcher, engine));
    memset(before, 0xFF, sizeof before);
    OK(edsm_set_active_prefixes(matcher, before, WORDS));

    const char *strings[] = {pattern, pattern + M - PIECE};
    size_t lengths[] = {PIECE, PIECE};
    int refusals = 0;
    bool matched = false;
    for (size_t room = MIB / 2;; room *= 2, refusals++) {
        cap(room);
        edsm_status status = edsm_feed_segment(matcher, strings, lengths, 2, &matched);
        lift_cap();
        OK(edsm_active_prefixes(matcher, after, WORDS));
        if (status == EDSM_OK) break;
        CHECK(status == EDSM_ERROR_OUT_OF_MEMORY && memcmp(before, after, sizeof after) == 0);
    }
    CHECK(refusals > 0 && matched && after[(PIECE - 1) / 64] == (uint64_t)1 << (PIECE - 1) % 64);
    edsm_free(matcher);
}

static int32_t count_hit(const edsm_hit *hit, void *count) {
    *(size_t *)count += hit->end - hit->start > 0;
    return 0;
}

static void sets_and_texts_can_be_tried_again(const char *letters) {
    enum { PATTERNS = 20000, LENGTH = 40 };
    static const char *strings[PATTERNS];
    static size_t lengths[PATTERNS];
    for (size_t i = 0; i < PATTERNS; i++) strings[i] = letters + 100 * i, lengths[i] = LENGTH;
    char path[] = "/tmp/edsm-test-XXXXXX";
    FILE *fasta = fdopen(mkstemp(path), "w");
    CHECK(fasta && fprintf(fasta, ">c\n%.*s\n", M, letters) > M && fclose(fasta) == 0);

    edsm_patterns *patterns = NULL;
    edsm_text *text = NULL;
    size_t hits, refusals = 0;
    for (size_t room = MIB / 2;; room += room / 4, refusals++) {
        hits = 0;
        cap(room);
        edsm_status status = !patterns
                                 ? edsm_patterns_new(strings, lengths, PATTERNS, NULL, &patterns)
                             : !text ? edsm_text_load(path, NULL, &text)
                                     : edsm_text_search(text, patterns, 1, count_hit, &hits);
        lift_cap();
        CHECK(status == EDSM_OK || status == EDSM_ERROR_OUT_OF_MEMORY);
        if (status == EDSM_OK && hits > 0) break;
        if (status == EDSM_OK) room = MIB / 2;
    }
    CHECK(remove(path) == 0 && hits == PATTERNS && refusals > 4);
    edsm_text_free(text);
    edsm_patterns_free(patterns);
}

int main(void) {
    /* Otherwise glibc learns to keep large blocks, and a later cap finds them still mapped. */
    CHECK(mallopt(M_MMAP_THRESHOLD, MIB / 8));
    a_huge_pattern_is_refused();
    static char pattern[M];
    uint64_t seed = 1;
    random_letters(&seed, "ACGT", pattern, M);
    for (int32_t engine = EDSM_ENGINE_AUTO; engine <= EDSM_ENGINE_MATRIX; engine++) {
        a_feed_can_be_tried_again(pattern, engine);
    }
    sets_and_texts_can_be_tried_again(pattern);
    return 0;
}
