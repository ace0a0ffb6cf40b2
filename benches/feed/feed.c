/* Times edsm_feed_segment over an ED text that is already parsed in memory.
 *
 *     feed TEXT.eds PATTERN_FILE [RUNS]
 *
 * The pattern is the file's first line. The output is two lines of tab-separated fields:
 * "seconds" and the best time of RUNS (default 5), then "segments" and each one with a hit.
 */
#define _POSIX_C_SOURCE 200809L

#include <edsm.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The strings of all segments in a row, and how many each segment has. */
struct text {
    const char **strings;
    size_t *lengths;
    size_t string_count;
    uint32_t *sizes;
    size_t segment_count;
};

static void fail(const char *what, const char *cause) {
    fprintf(stderr, "feed: %s: %s\n", what, cause);
    exit(1);
}

static void check(edsm_status status) {
    if (status != EDSM_OK) fail(edsm_status_message(status), edsm_last_error());
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) fail("calloc", "out of memory");
    return memory;
}

static char *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0) fail(path, "not a readable file");
    size_t size = (size_t)ftell(file);
    char *content = allocate(size, 1);
    rewind(file);
    if (fread(content, 1, size, file) != size) fail(path, "not a readable file");
    fclose(file);
    return content;
}

/* Drops the line breaks of `eds`, and points into what is left. */
static struct text parse(const char *path, char *eds) {
    size_t most = 1;
    char *end = eds;
    for (const char *at = eds; *at; at++) {
        if (*at != '\n' && *at != '\r') *end++ = *at;
        most += *at == '{' || *at == ',' || *at == '}';
    }
    *end = '\0';

    struct text text = {allocate(most, sizeof(char *)), allocate(most, sizeof(size_t)), 0,
                        allocate(most, sizeof(uint32_t)), 0};
    for (const char *at = eds; *at; text.segment_count++) {
        bool braced = *at == '{';
        do {
            at += braced;
            size_t length = strcspn(at, "{,}");
            text.strings[text.string_count] = at;
            text.lengths[text.string_count++] = length;
            text.sizes[text.segment_count]++;
            at += length;
        } while (braced && *at == ',');
        if (braced ? *at++ != '}' : *at == ',' || *at == '}') fail(path, "not an ED text");
    }
    return text;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Compiles the pattern, feeds the whole text, and returns the number of hits. */
static size_t search(struct text text, const char *pattern, size_t length, size_t *hits) {
    edsm_matcher *matcher;
    check(edsm_new(pattern, length, &matcher));
    size_t hit_count = 0;
    for (size_t segment = 0; segment < text.segment_count; segment++) {
        size_t size = text.sizes[segment];
        bool matched;
        check(edsm_feed_segment(matcher, text.strings, text.lengths, size, &matched));
        if (matched) hits[hit_count++] = segment;
        text.strings += size;
        text.lengths += size;
    }
    edsm_free(matcher);
    return hit_count;
}

int main(int argc, char **argv) {
    int runs = argc == 4 ? atoi(argv[3]) : 5;
    if (argc < 3 || argc > 4 || runs < 1) {
        fputs("usage: feed TEXT.eds PATTERN_FILE [RUNS]\n", stderr);
        return 2;
    }
    char *eds = read_file(argv[1]), *pattern = read_file(argv[2]);
    struct text text = parse(argv[1], eds);
    size_t length = strcspn(pattern, "\r\n");
    size_t *hits = allocate(text.segment_count, sizeof *hits), hit_count = 0;

    double best = 0;
    for (int run = 0; run < runs; run++) {
        double start = now();
        hit_count = search(text, pattern, length, hits);
        double seconds = now() - start;
        if (run == 0 || seconds < best) best = seconds;
    }
    printf("seconds\t%.6f\nsegments", best);
    for (size_t hit = 0; hit < hit_count; hit++) printf("\t%zu", hits[hit]);
    putchar('\n');

    free(hits);
    free(text.sizes);
    free(text.lengths);
    free(text.strings);
    free(pattern);
    free(eds);
    return 0;
}
