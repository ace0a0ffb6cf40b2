/* Counts the occurrences of literal patterns in a one-record FASTA file with Hyperscan.
 *
 *     hyperscan PATTERN_FILE REFERENCE.fa
 */
#include <hs.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "hyperscan: %s failed\n", what);
        exit(1);
    }
}

static char *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    require(file && fseek(file, 0, SEEK_END) == 0, path);
    size_t size = (size_t)ftell(file);
    rewind(file);
    char *content = calloc(size + 1, 1);
    require(content && fread(content, 1, size, file) == size, path);
    fclose(file);
    return content;
}

static int count_hit(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                     void *hits) {
    (void)id, (void)from, (void)to, (void)flags;
    ++*(size_t *)hits;
    return 0;
}

int main(int argc, char **argv) {
    require(argc == 3, "reading the arguments");
    char *lines = read_file(argv[1]);
    size_t most = strlen(lines) / 2 + 1;
    const char **patterns = calloc(most, sizeof *patterns);
    size_t *lengths = calloc(most, sizeof *lengths);
    unsigned *ids = calloc(most, sizeof *ids), *flags = calloc(most, sizeof *flags), count = 0;
    require(patterns && lengths && ids && flags, "allocating");
    for (char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n"), count++) {
        patterns[count] = line;
        lengths[count] = strlen(line);
        ids[count] = count;
    }

    char *text = read_file(argv[2]);
    size_t length = 0, hits = 0;
    require(strtok(text, "\n") != NULL, "reading the header");
    for (char *line = strtok(NULL, "\n"); line; line = strtok(NULL, "\n")) {
        size_t letters = strlen(line);
        memmove(text + length, line, letters);
        length += letters;
    }

    hs_database_t *database;
    hs_compile_error_t *error;
    hs_scratch_t *scratch = NULL;
    require(hs_compile_lit_multi(patterns, flags, ids, lengths, count, HS_MODE_BLOCK, NULL,
                                 &database, &error) == HS_SUCCESS,
            "compiling");
    require(hs_alloc_scratch(database, &scratch) == HS_SUCCESS, "allocating");
    require(hs_scan(database, text, (unsigned)length, 0, scratch, count_hit, &hits) == HS_SUCCESS,
            "scanning");
    printf("%zu\n", hits);
    return 0;
}
