/* Drives the matcher from a pipeline that already reads its files with htslib.
 *
 *     htslib_vcf PATTERN REFERENCE.fa CALLS.vcf
 *
 * It prints the contig and the position (from 1) at which each occurrence ends, on the forward
 * strand, in any sequence made by applying alleles that do not overlap. An occurrence that ends
 * in an allele is given that allele's end, so a line can repeat.
 *
 * Overlapping variants are no ED text, and their combinations are never listed. Each allele
 * forks the state where it starts, and is merged back where it ends.
 */
#include <edsm.h>

#include <htslib/faidx.h>
#include <htslib/vcf.h>

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Replaces reference[start:end] with `letters`. */
struct edit {
    const char *contig;
    hts_pos_t start, end;
    char *letters;
    edsm_matcher *fork; /* The state after the letters, until it is merged. */
};

struct edits {
    struct edit *items;
    size_t count;
};

static void require(bool holds, const char *what, const char *cause) {
    if (holds) return;
    fprintf(stderr, "htslib_vcf: %s: %s\n", what, cause);
    exit(1);
}

static void check(edsm_status status) { require(status == EDSM_OK, "libedsm", edsm_last_error()); }

static void *resize(void *memory, size_t bytes) {
    memory = realloc(memory, bytes + 1);
    require(memory, "realloc", "out of memory");
    return memory;
}

static char *upper(char *letters) {
    for (char *at = letters; *at; at++) *at = (char)toupper((unsigned char)*at);
    return letters;
}

/* Letters that both alleles share are left to the reference, where other variants may use them. */
static struct edit trim(const char *contig, hts_pos_t start, const char *ref, const char *alt) {
    size_t span = strlen(ref), length = strlen(alt);
    while (span > 1 && length > 1 && ref[span - 1] == alt[length - 1]) span--, length--;
    while (span > 0 && length > 0 && *ref == *alt) start++, ref++, alt++, span--, length--;
    while (span > 0 && length > 0 && ref[span - 1] == alt[length - 1]) span--, length--;
    char *letters = memcpy(resize(NULL, length), alt, length);
    letters[length] = '\0';
    return (struct edit){contig, start, start + (hts_pos_t)span, letters, NULL};
}

static struct edits read_edits(const char *path, htsFile *file, const bcf_hdr_t *header,
                               const faidx_t *fasta) {
    struct edits edits = {resize(NULL, 0), 0};
    size_t room = 0, skipped = 0;
    bcf1_t *record = bcf_init();
    int status;
    while ((status = bcf_read(file, header, record)) == 0) {
        require(bcf_unpack(record, BCF_UN_STR) == 0, path, "a record is corrupt");
        const char *contig = bcf_seqname_safe(header, record), *ref = upper(record->d.allele[0]);
        hts_pos_t end = record->pos + (hts_pos_t)strlen(ref);
        require(record->pos >= 0 && end <= faidx_seq_len(fasta, contig), contig,
                "a record lies outside the reference");
        for (unsigned allele = 1; allele < record->n_allele; allele++) {
            const char *alt = upper(record->d.allele[allele]);
            if (alt[strspn(alt, "ACGTN")] != '\0') {
                skipped++;
                continue;
            }
            if (edits.count == room) {
                room = 2 * room + 64;
                edits.items = resize(edits.items, room * sizeof *edits.items);
            }
            edits.items[edits.count++] = trim(contig, record->pos, ref, alt);
        }
    }
    require(status == -1, path, "a record is corrupt");
    if (skipped) fprintf(stderr, "htslib_vcf: skipped %zu alleles without letters\n", skipped);
    bcf_destroy(record);
    return edits;
}

static int compare(hts_pos_t a, hts_pos_t b) { return (a > b) - (a < b); }

/* At one point, insertions come before the edits that replace letters. */
static int by_start(const void *left, const void *right) {
    const struct edit *a = *(struct edit *const *)left, *b = *(struct edit *const *)right;
    return a->start != b->start ? compare(a->start, b->start) : compare(a->end, b->end);
}

/* At one point, the edits that replace letters end before insertions. */
static int by_end(const void *left, const void *right) {
    const struct edit *a = *(struct edit *const *)left, *b = *(struct edit *const *)right;
    return a->end != b->end ? compare(a->end, b->end) : compare(a->start, b->start);
}

static bool feed(edsm_matcher *matcher, const char *letters, size_t length) {
    bool matched;
    check(edsm_feed_segment(matcher, &letters, &length, 1, &matched));
    return matched;
}

static void report(const char *contig, hts_pos_t end) { printf("%s\t%" PRId64 "\n", contig, end); }

/* A stretch with a hit is fed again a letter at a time, to learn where the hit ends. */
static void feed_reference(edsm_matcher *matcher, const char *contig, const char *reference,
                           hts_pos_t from, hts_pos_t to) {
    edsm_matcher *before;
    check(edsm_clone(matcher, &before));
    if (feed(matcher, reference + from, (size_t)(to - from))) {
        for (hts_pos_t at = from; at < to; at++) {
            if (feed(before, reference + at, 1)) report(contig, at + 1);
        }
    }
    edsm_free(before);
}

/* Whether `start` forks before `end` merges. A point's insertions all fork after what ends there
 * has merged, and all merge before what starts there forks. */
static bool forks_first(const struct edit *start, const struct edit *end) {
    if (start->start != end->end) return start->start < end->end;
    return start->start == start->end && end->start == end->end;
}

static void search(edsm_matcher *matcher, const char *contig, const char *reference,
                   hts_pos_t length, struct edits edits) {
    struct edit **starts = resize(NULL, edits.count * sizeof *starts);
    size_t count = 0;
    for (size_t i = 0; i < edits.count; i++) {
        if (strcmp(edits.items[i].contig, contig) == 0) starts[count++] = &edits.items[i];
    }
    struct edit **ends = memcpy(resize(NULL, count * sizeof *ends), starts, count * sizeof *ends);
    qsort(starts, count, sizeof *starts, by_start);
    qsort(ends, count, sizeof *ends, by_end);

    check(edsm_reset(matcher));
    hts_pos_t at = 0;
    for (size_t forked = 0, merged = 0; merged < count;) {
        bool forking = forked < count && forks_first(starts[forked], ends[merged]);
        struct edit *edit = forking ? starts[forked++] : ends[merged++];
        hts_pos_t point = forking ? edit->start : edit->end;
        feed_reference(matcher, contig, reference, at, point);
        at = point;
        if (forking) {
            check(edsm_clone(matcher, &edit->fork));
            if (feed(edit->fork, edit->letters, strlen(edit->letters))) report(contig, edit->end);
        } else {
            check(edsm_merge(matcher, edit->fork));
            edsm_free(edit->fork);
        }
    }
    feed_reference(matcher, contig, reference, at, length);
    free(ends);
    free(starts);
}

int main(int argc, char **argv) {
    require(argc == 4, "usage", "htslib_vcf PATTERN REFERENCE.fa CALLS.vcf");
    edsm_matcher *matcher;
    check(edsm_new(upper(argv[1]), strlen(argv[1]), &matcher));
    faidx_t *fasta = fai_load(argv[2]);
    require(fasta, argv[2], "not a readable FASTA file");
    htsFile *file = hts_open(argv[3], "r");
    bcf_hdr_t *header = file ? bcf_hdr_read(file) : NULL;
    require(header, argv[3], "not a readable VCF or BCF file");

    struct edits edits = read_edits(argv[3], file, header, fasta);
    for (int i = 0; i < faidx_nseq(fasta); i++) {
        const char *contig = faidx_iseq(fasta, i);
        hts_pos_t length;
        char *reference = fai_fetch64(fasta, contig, &length);
        require(reference, contig, "the contig cannot be read");
        search(matcher, contig, upper(reference), length, edits);
        free(reference);
    }

    for (size_t i = 0; i < edits.count; i++) free(edits.items[i].letters);
    free(edits.items);
    bcf_hdr_destroy(header);
    hts_close(file);
    fai_destroy(fasta);
    edsm_free(matcher);
    return 0;
}
