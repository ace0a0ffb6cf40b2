/* Pattern sets, their options and their streams. */
#include "check.h"

static edsm_stream *stream_of(const char *pattern, const edsm_pattern_options *options) {
    edsm_patterns *patterns;
    edsm_stream *stream;
    OK(edsm_patterns_new(&pattern, NULL, 1, options, &patterns));
    OK(edsm_stream_new(patterns, &stream));
    edsm_patterns_free(patterns);
    return stream;
}

/* What ends in the string, as pattern, strand and mismatches: "0+1 2-0 ". */
static const char *feed(edsm_stream *stream, const char *string) {
    static char shown[100];
    size_t count;
    OK(edsm_stream_feed(stream, &string, NULL, 1, &count));
    shown[0] = '\0';
    for (size_t i = 0; i < count; i++) {
        edsm_match match;
        OK(edsm_stream_match(stream, i, &match));
        sprintf(shown + strlen(shown), "%zu%c%u ", match.pattern, "+-"[match.strand],
                (unsigned)match.mismatches);
    }
    return shown;
}

static bool finds(const char *pattern, edsm_pattern_options options, const char *text,
                  const char *expected) {
    options.size = sizeof options;
    edsm_stream *stream = stream_of(pattern, &options);
    bool agrees = strcmp(feed(stream, text), expected) == 0;
    edsm_stream_free(stream);
    return agrees;
}

#define WITH(...) ((edsm_pattern_options){__VA_ARGS__})

static void each_option_has_its_effect(void) {
    CHECK(finds("GGANC", WITH(0), "ggaucc", "0+0 0-0 "));
    CHECK(finds("GGANC", WITH(.flags = EDSM_FORWARD_ONLY), "ggaucc", "0+0 "));
    CHECK(finds("GGANC", WITH(.alphabet = EDSM_ALPHABET_BYTES), "GGATCC", ""));
    CHECK(finds("MK{E", WITH(.alphabet = EDSM_ALPHABET_BYTES), "xMK{E", "0+0 "));
    CHECK(finds("GGGAAA", WITH(.mismatches = 1), "CGGAAA", "0+1 "));
    CHECK(finds("GGGAAA", WITH(.mismatches = 1, .exact_first = 1), "CGGAAA", ""));
    CHECK(finds("GGGAAA", WITH(.mismatches = 1, .exact_last = 1), "CGGAAA", "0+1 "));
    CHECK(finds("GGGAAA", WITH(.mismatches = 1, .exact_last = 1), "GGGAAC", ""));
}

static void option_structs_of_other_versions_work(void) {
    /* An older caller's struct ends early, here in a block that valgrind watches. */
    edsm_pattern_options all = {offsetof(edsm_pattern_options, exact_first), 0, 0, 1, 6, 6};
    void *older = memcpy(malloc(all.size), &all, all.size);
    edsm_stream *stream = stream_of("GGGAAA", older);
    CHECK(strcmp(feed(stream, "CGGAAA"), "0+1 ") == 0);
    edsm_stream_free(stream);
    free(older);

    struct {
        edsm_pattern_options known;
        size_t later;
    } newer = {{.size = sizeof newer}, 0};
    edsm_stream_free(stream_of("ACGT", &newer.known));
    newer.later = 1;
    const char *pattern = "ACGT";
    edsm_patterns *out;
    FAILS(edsm_patterns_new(&pattern, NULL, 1, &newer.known, &out), EDSM_ERROR_INVALID_ARGUMENT,
          "this version");
}

static void bad_sets_make_no_handle(void) {
    const char *strings[] = {"ACGT", "PEPTIDE", "", NULL};
    const edsm_status invalid = EDSM_ERROR_INVALID_ARGUMENT, bad = EDSM_ERROR_INVALID_PATTERN;
    const size_t size = sizeof(edsm_pattern_options);
    edsm_patterns *out = NULL;
    FAILS(edsm_patterns_new(strings, NULL, 0, NULL, &out), bad, "no patterns");
    FAILS(edsm_patterns_new(strings, NULL, 2, NULL, &out), bad, "PEPTIDE");
    FAILS(edsm_patterns_new(strings + 2, NULL, 1, NULL, &out), EDSM_ERROR_EMPTY_PATTERN, "empty");
    FAILS(edsm_patterns_new(strings, NULL, 4, NULL, &out), EDSM_ERROR_NULL_POINTER, "strings[3]");
    FAILS(edsm_patterns_new(strings, NULL, 1, NULL, NULL), EDSM_ERROR_NULL_POINTER, "out");
    FAILS(edsm_patterns_new(strings, NULL, 1, &WITH(.mismatches = 1), &out), invalid, "size");
    FAILS(edsm_patterns_new(strings, NULL, 1, &WITH(.size = size, .alphabet = 7), &out), invalid,
          "7");
    FAILS(edsm_patterns_new(strings, NULL, 1, &WITH(.size = size, .flags = 9), &out), invalid,
          "0x8");
    FAILS(edsm_patterns_new(strings, NULL, 1, &WITH(.size = size, .mismatches = 4), &out), bad,
          "everywhere");
    FAILS(edsm_patterns_read("no such file", NULL, &out), EDSM_ERROR_IO, "no such file");
    FAILS(edsm_patterns_read(NULL, NULL, &out), EDSM_ERROR_NULL_POINTER, "path");
    CHECK(out == NULL && edsm_patterns_count(NULL) == 0);
    edsm_patterns_free(NULL);
}

static void a_file_names_its_patterns(void) {
    edsm_patterns *patterns;
    edsm_string name, letters;
    OK(edsm_patterns_read("tests/c/data/primers.csv", NULL, &patterns));
    OK(edsm_patterns_get(patterns, 1, &name, &letters));
    CHECK(edsm_patterns_count(patterns) == 2 && is(name, "right") && is(letters, "GTAT"));
    FAILS(edsm_patterns_get(patterns, 2, &name, NULL), EDSM_ERROR_INVALID_ARGUMENT, "pattern 2");
    edsm_patterns_free(patterns);
}

static bool equal(const edsm_stream *a, const edsm_stream *b) {
    bool same;
    OK(edsm_stream_equal(a, b, &same));
    return same;
}

static void streams_fork_and_join(void) {
    edsm_stream *main_path = stream_of("GGATTT", NULL), *other = stream_of("GGATTT", NULL);
    edsm_stream *start, *deletion;
    OK(edsm_stream_clone(main_path, &start));
    feed(main_path, "GGA");
    OK(edsm_stream_clone(main_path, &deletion));
    CHECK(equal(main_path, deletion) && !equal(start, other));
    feed(main_path, "CG");
    CHECK(!equal(main_path, deletion));
    OK(edsm_stream_merge(main_path, deletion));
    OK(edsm_stream_merge(main_path, main_path));

    const char *holed[] = {"C", NULL};
    size_t count = 42;
    edsm_match match;
    FAILS(edsm_stream_feed(main_path, holed, NULL, 2, &count), EDSM_ERROR_NULL_POINTER,
          "strings[1]");
    FAILS(edsm_stream_feed(main_path, holed, NULL, 0, &count), EDSM_ERROR_EMPTY_SET, "one string");
    FAILS(edsm_stream_feed(NULL, holed, NULL, 1, &count), EDSM_ERROR_NULL_POINTER, "stream");
    FAILS(edsm_stream_merge(main_path, other), EDSM_ERROR_INVALID_ARGUMENT, "pattern set");
    FAILS(edsm_stream_match(main_path, 0, &match), EDSM_ERROR_INVALID_ARGUMENT, "match 0");
    CHECK(count == 42 && strcmp(feed(main_path, "TTT"), "0+0 ") == 0);

    OK(edsm_stream_reset(deletion));
    CHECK(equal(deletion, start));
    edsm_stream_free(deletion);
    edsm_stream_free(start);
    edsm_stream_free(other);
    edsm_stream_free(main_path);
}

int main(void) {
    each_option_has_its_effect();
    option_structs_of_other_versions_work();
    bad_sets_make_no_handle();
    a_file_names_its_patterns();
    streams_fork_and_join();
    return 0;
}
