/* What the matcher's functions answer, and how they refuse. */
#include "check.h"

static edsm_matcher *make(const char *pattern) {
    edsm_matcher *matcher;
    OK(edsm_new(pattern, strlen(pattern), &matcher));
    return matcher;
}

static bool feed(edsm_matcher *matcher, const char *string) {
    bool matched;
    OK(edsm_feed_segment(matcher, &string, NULL, 1, &matched));
    return matched;
}

static uint64_t state(const edsm_matcher *matcher) {
    uint64_t words[2] = {7, 7};
    OK(edsm_active_prefixes(matcher, words, 2));
    CHECK(words[1] == 0);
    return words[0];
}

#define PREFIX(length) ((uint64_t)1 << ((length) - 1))

static void any_bytes_are_letters(void) {
    edsm_matcher *matcher;
    OK(edsm_new("\0\xFF{\0\0\0\0\0,", 9, &matcher));
    const char *strings[] = {NULL, "x\0\xFF{\0", "\0\0\0\0,"};
    size_t lengths[] = {0, 5, 5};
    bool matched;
    OK(edsm_feed_segment(matcher, strings, lengths, 2, NULL));
    OK(edsm_feed_segment(matcher, strings, lengths, 1, &matched));
    CHECK(!matched && state(matcher) == (PREFIX(1) | PREFIX(4)));
    OK(edsm_feed_segment(matcher, strings + 2, lengths + 2, 1, &matched));
    CHECK(matched && state(matcher) == PREFIX(9));
    edsm_free(matcher);
}

static void a_snp_reports_the_hit_that_it_ends(void) {
    const char *alleles[] = {"G", "A"};
    size_t lengths[] = {1, 1};
    edsm_matcher *matcher = make("ACGTTGCA");
    bool matched = true;
    feed(matcher, "ACGTT");
    OK(edsm_feed_segment(matcher, alleles, lengths, 2, &matched));
    CHECK(!matched && state(matcher) == (PREFIX(1) | PREFIX(6)));
    feed(matcher, "C");
    OK(edsm_feed_segment(matcher, alleles, lengths, 2, &matched));
    CHECK(matched && state(matcher) == (PREFIX(1) | PREFIX(3) | PREFIX(8)));
    edsm_free(matcher);
}

static void clones_fork_and_join(void) {
    edsm_matcher *left = make("ACGTTGCAAG"), *right;
    feed(left, "AC");
    OK(edsm_clone(left, &right));
    feed(left, "G");
    feed(right, "GTTGCA");
    OK(edsm_merge(right, left));
    OK(edsm_merge(right, right));
    edsm_free(left);
    CHECK(state(right) == (PREFIX(1) | PREFIX(3) | PREFIX(8)));
    CHECK(feed(right, "AG"));
    OK(edsm_reset(right));
    CHECK(state(right) == 0);
    edsm_free(right);
}

static uint64_t work_done(const edsm_matcher *matcher) {
    uint64_t total = 0, value;
    for (size_t i = 0; edsm_counter_name(i); i++) {
        OK(edsm_counter(matcher, edsm_counter_name(i), &value));
        total += value;
    }
    return total;
}

static void every_engine_solves_the_papers_example_in_place(void) {
    const char *strings[] = {"", "ab", "abb", "ba", "baba"};
    for (int32_t engine = EDSM_ENGINE_AUTO; engine <= EDSM_ENGINE_MATRIX; engine++) {
        edsm_matcher *matcher = make("ababbababab");
        feed(matcher, "a");
        OK(edsm_set_engine(matcher, engine));
        CHECK(work_done(matcher) == 0);
        uint64_t words[2] = {PREFIX(2) | PREFIX(6), 0};
        OK(edsm_solve_active_prefixes(matcher, words, strings, NULL, 5, words, 2));
        CHECK(words[0] == (PREFIX(2) | PREFIX(4) | PREFIX(5) | PREFIX(6) | PREFIX(8) | PREFIX(10)));
        CHECK(words[1] == 0 && state(matcher) == PREFIX(1) && work_done(matcher) > 0);
        edsm_free(matcher);
    }
}

static void bad_patterns_make_no_handle(void) {
    edsm_matcher *out = NULL;
    FAILS(edsm_new("", 0, &out), EDSM_ERROR_EMPTY_PATTERN, "empty");
    FAILS(edsm_new(NULL, 3, &out), EDSM_ERROR_NULL_POINTER, "pattern");
    FAILS(edsm_new("A", 1, NULL), EDSM_ERROR_NULL_POINTER, "out");
    FAILS(edsm_new("A", (size_t)-1, &out), EDSM_ERROR_INVALID_ARGUMENT, "pattern");
    FAILS(edsm_clone(NULL, &out), EDSM_ERROR_NULL_POINTER, "matcher");
    CHECK(out == NULL);
    edsm_free(NULL);
}

static void failed_calls_change_nothing(const char *pattern) {
    edsm_matcher *matcher = make(pattern), *other = make("TT");
    feed(matcher, "AC");
    const char *holed[] = {"G", NULL}, *whole[] = {"G", "T"};
    size_t ones[] = {1, 1}, negative[] = {1, (size_t)-1};
    uint64_t fine = 1, past_end[] = {1, 1}, out = 42;
    bool matched = true;
    const edsm_status null = EDSM_ERROR_NULL_POINTER, invalid = EDSM_ERROR_INVALID_ARGUMENT;

    FAILS(edsm_feed_segment(NULL, whole, ones, 2, &matched), null, "matcher");
    FAILS(edsm_feed_segment(matcher, NULL, ones, 2, &matched), null, "strings");
    FAILS(edsm_feed_segment(matcher, holed, ones, 2, &matched), null, "strings[1]");
    FAILS(edsm_feed_segment(matcher, holed + 1, ones, 1, &matched), null, "strings[0]");
    FAILS(edsm_feed_segment(matcher, holed, NULL, 2, &matched), null, "strings[1]");
    FAILS(edsm_feed_segment(matcher, whole, negative, 2, &matched), invalid, "lengths[1]");
    FAILS(edsm_feed_segment(matcher, whole, negative + 1, 1, &matched), invalid, "lengths[0]");
    FAILS(edsm_feed_segment(matcher, whole, ones, 0, &matched), EDSM_ERROR_EMPTY_SET, "one string");

    FAILS(edsm_active_prefixes(NULL, &out, 1), null, "matcher");
    FAILS(edsm_active_prefixes(matcher, NULL, 1), null, "words");
    FAILS(edsm_active_prefixes(matcher, &out, 0), EDSM_ERROR_SHORT_BUFFER, "needs 1");
    FAILS(edsm_set_active_prefixes(matcher, NULL, 1), null, "words");
    FAILS(edsm_set_active_prefixes(matcher, &fine, 0), EDSM_ERROR_SHORT_BUFFER, "needs 1");
    FAILS(edsm_set_active_prefixes(matcher, past_end, 2), EDSM_ERROR_PREFIX_PAST_END, "65");

    FAILS(edsm_solve_active_prefixes(matcher, NULL, whole, ones, 2, &out, 1), null, "active");
    FAILS(edsm_solve_active_prefixes(matcher, &fine, whole, ones, 2, NULL, 1), null, "extended");
    FAILS(edsm_solve_active_prefixes(matcher, &fine, holed, ones, 2, &out, 1), null, "strings[1]");
    FAILS(edsm_solve_active_prefixes(matcher, &fine, whole, ones, 0, &out, 1), EDSM_ERROR_EMPTY_SET,
          "one string");
    FAILS(edsm_solve_active_prefixes(matcher, &fine, whole, ones, 2, &out, 0),
          EDSM_ERROR_SHORT_BUFFER, "needs 1");

    FAILS(edsm_set_engine(matcher, 99), EDSM_ERROR_UNKNOWN_ENGINE, "99");
    FAILS(edsm_merge(matcher, other), invalid, "different patterns");
    FAILS(edsm_merge(matcher, NULL), null, "other");
    FAILS(edsm_reset(NULL), null, "matcher");
    FAILS(edsm_counter(matcher, "no_such", &out), invalid, "no_such");
    FAILS(edsm_counter(matcher, edsm_counter_name(0), NULL), null, "value");

    CHECK(matched && out == 42 && state(matcher) == PREFIX(2) && feed(matcher, pattern + 2));
    edsm_free(other);
    edsm_free(matcher);
}

static void every_status_has_its_own_message(void) {
    for (edsm_status status = EDSM_OK; status <= EDSM_ERROR_INTERNAL; status++) {
        for (edsm_status other = -1; other < status; other++) {
            CHECK(strcmp(edsm_status_message(status), edsm_status_message(other)) != 0);
        }
    }
}

int main(void) {
    CHECK(strcmp(edsm_last_error(), "") == 0);
    CHECK(strcmp(edsm_version(), PROJECT_VERSION) == 0);
    any_bytes_are_letters();
    a_snp_reports_the_hit_that_it_ends();
    clones_fork_and_join();
    every_engine_solves_the_papers_example_in_place();
    bad_patterns_make_no_handle();
    failed_calls_change_nothing("ACGT");
    failed_calls_change_nothing("ACGTTGCAAGGCT");
    every_status_has_its_own_message();
    return 0;
}
