/* Loaded texts: a hit in each format, the options, and many searches at once. */
#include "check.h"

#include <inttypes.h>
#include <pthread.h>

#define DATA "tests/c/data/"
#define SHOW(string) (int)(string).length, (string).bytes
#define WITH(...) (&(edsm_text_options){.size = sizeof(edsm_text_options), __VA_ARGS__})
#define VCF(path) .vcfs = (const char *[]){path}, .vcf_count = 1

static edsm_patterns *compile(const char *pattern) {
    edsm_patterns *patterns;
    OK(edsm_patterns_new(&pattern, NULL, 1, NULL, &patterns));
    return patterns;
}

static int32_t describe(const edsm_hit *hit, void *rows) {
    char *end = strchr(rows, '\0');
    CHECK(hit->size == sizeof *hit && hit->pattern == 0 && hit->mismatches == 0);
    end += sprintf(end, "[%.*s %c #%" PRIu64 " %" PRIu64 "-%" PRIu64 " %.*s", SHOW(hit->name),
                   "+-"[hit->strand], hit->segment, hit->start, hit->end, SHOW(hit->sequence));
    for (size_t i = 0; i < hit->variant_count; i++) {
        edsm_variant variant = hit->variants[i];
        end += sprintf(end, " %" PRIu64 ":%.*s>%.*s", variant.position, SHOW(variant.reference),
                       SHOW(variant.alternate));
    }
    for (size_t i = 0; i < hit->step_count; i++) {
        end += sprintf(end, "%c%.*s", "><"[hit->steps[i].reverse], SHOW(hit->steps[i].node));
    }
    for (size_t i = 0; i < hit->path_count; i++) {
        edsm_path_position place = hit->paths[i];
        end += sprintf(end, " %.*s%c%" PRIu64, SHOW(place.path), "+-"[place.reverse], place.start);
    }
    for (size_t i = 0; i < hit->carrier_count; i++) {
        edsm_carrier carrier = hit->carriers[i];
        end += sprintf(end, " %" PRIu32 "=%.*s:", carrier.sample, SHOW(carrier.name));
        *end++ = carrier.copy == EDSM_COPY_UNPHASED ? '?' : (char)('0' + carrier.copy);
    }
    strcpy(end, hit->everyone ? " all]" : "]");
    return 0;
}

static bool finds(const char *path, const edsm_text_options *options, int32_t format,
                  const char *pattern, const char *expected) {
    char rows[1000] = "";
    edsm_text *text;
    edsm_patterns *patterns = compile(pattern);
    OK(edsm_text_load(path, options, &text));
    OK(edsm_text_search(text, patterns, 0, describe, rows));
    CHECK(edsm_text_format(text) == format);
    edsm_patterns_free(patterns);
    edsm_text_free(text);
    if (strcmp(rows, expected) != 0) fprintf(stderr, "found %s\n", rows);
    return strcmp(rows, expected) == 0;
}

static void each_format_fills_its_fields(void) {
    CHECK(finds(DATA "paper.eds", NULL, EDSM_FORMAT_EDS, "TATCT", "[" DATA "paper.eds + #3 0-0 ]"));
    CHECK(finds(DATA "rows.msa", NULL, EDSM_FORMAT_MSA, "AAATCC", "[" DATA "rows.msa - #2 6-10 ]"));
    CHECK(finds(DATA "reference.fa", WITH(VCF(DATA "deletion.vcf")), EDSM_FORMAT_FASTA, "GGATTT",
                "[1 + #0 2-10 GGATTT 5:ACG>A]"));
    CHECK(finds(DATA "inversion.gfa", WITH(.flags = EDSM_HAPLOTYPES), EDSM_FORMAT_GFA, "GGATTT",
                "[ + #0 1-7 >x<y inverted+1]"));
}

static void options_choose_the_variants(void) {
    const char *fasta = DATA "reference.fa", *vcf = DATA "deletion.vcf";
    CHECK(finds(fasta, WITH(VCF(vcf), .flags = EDSM_PASS_ONLY), EDSM_FORMAT_FASTA, "GGATTT", ""));
    CHECK(finds(fasta, WITH(VCF(vcf), .min_af = 0.2), EDSM_FORMAT_FASTA, "GGATTT", ""));
    CHECK(finds(fasta, WITH(.format = EDSM_FORMAT_MSA), EDSM_FORMAT_MSA, "GGATTT", ""));

    edsm_text *text;
    OK(edsm_text_load(fasta, WITH(VCF(vcf)), &text));
    CHECK(strstr(edsm_text_warning(text, 0), "1 symbolic allele") && !edsm_text_warning(text, 1));
    CHECK(strstr(edsm_text_note(text, 0), "chr1") && !edsm_text_note(text, 1));
    edsm_text_free(text);
    OK(edsm_text_load(fasta, WITH(VCF(DATA "wrong-ref.vcf"), .flags = EDSM_SKIP_REF_MISMATCHES),
                      &text));
    CHECK(strstr(edsm_text_warning(text, 0), "REF") != NULL);
    edsm_text_free(text);
}

static void failures_name_their_cause(void) {
    const char *fasta = DATA "reference.fa";
    const edsm_status invalid = EDSM_ERROR_INVALID_ARGUMENT, null = EDSM_ERROR_NULL_POINTER;
    edsm_text *text = NULL;
    FAILS(edsm_text_load("no such file", NULL, &text), EDSM_ERROR_IO, "no such file");
    FAILS(edsm_text_load(fasta, WITH(VCF(DATA "wrong-ref.vcf")), &text), EDSM_ERROR_BAD_INPUT,
          "wrong-ref.vcf, line 3");
    FAILS(edsm_text_load(DATA "paper.eds", WITH(VCF(DATA "deletion.vcf")), &text), invalid,
          "FASTA");
    FAILS(edsm_text_load(fasta, WITH(VCF(DATA "deletion.vcf"), .min_af = 2), &text), invalid,
          "frequency");
    FAILS(edsm_text_load(fasta, WITH(.format = 9), &text), invalid, "format 9");
    FAILS(edsm_text_load(fasta, WITH(.flags = 1 << 20), &text), invalid, "0x100000");
    FAILS(edsm_text_load(fasta, WITH(.vcf_count = 1), &text), null, "vcfs");
    FAILS(edsm_text_load(fasta, WITH(VCF(NULL)), &text), null, "vcfs");
    FAILS(edsm_text_load(NULL, NULL, &text), null, "path");
    CHECK(text == NULL && edsm_text_warning(NULL, 0) == NULL);

    edsm_patterns *patterns = compile("ACGT");
    OK(edsm_text_load(fasta, WITH(.alphabet = EDSM_ALPHABET_BYTES), &text));
    FAILS(edsm_text_search(text, patterns, 1, describe, NULL), invalid, "alphabets");
    FAILS(edsm_text_search(text, patterns, 1, NULL, NULL), null, "callback");
    FAILS(edsm_text_search(text, NULL, 1, describe, NULL), null, "patterns");
    FAILS(edsm_text_search(NULL, patterns, 1, describe, NULL), null, "text");
    edsm_text_free(text);
    edsm_patterns_free(patterns);
}

struct tally {
    const edsm_text *text;
    const edsm_patterns *patterns;
    size_t threads, most, hits;
    uint64_t digest;
};

static int32_t add_hit(const edsm_hit *hit, void *context) {
    struct tally *tally = context;
    tally->digest = 31 * tally->digest + 7 * hit->start + hit->end + hit->variant_count;
    /* A callback may call the library, even in vain. */
    CHECK(edsm_reset(NULL) == EDSM_ERROR_NULL_POINTER);
    return ++tally->hits == tally->most;
}

static void *count_hits(void *context) {
    struct tally *tally = context;
    OK(edsm_text_search(tally->text, tally->patterns, tally->threads, add_hit, tally));
    return NULL;
}

static void threads_share_a_text_and_its_patterns(void) {
    enum { THREADS = 4 };
    edsm_text *text;
    edsm_patterns *patterns = compile("GGATTT");
    OK(edsm_text_load("tests/data/chr20-sample.fa.gz",
                      WITH(VCF("tests/data/chr20-sample.vcf.gz"), .threads = 2), &text));
    pthread_t threads[THREADS];
    struct tally tallies[THREADS], alone = {text, patterns, 1, 0, 0, 0};
    for (size_t i = 0; i < THREADS; i++) {
        tallies[i] = (struct tally){text, patterns, i, 0, 0, 0};
        CHECK(pthread_create(&threads[i], NULL, count_hits, &tallies[i]) == 0);
    }
    count_hits(&alone);
    for (size_t i = 0; i < THREADS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
        CHECK(tallies[i].hits == alone.hits && tallies[i].digest == alone.digest);
    }
    struct tally stopped = {text, patterns, 2, 5, 0, 0};
    count_hits(&stopped);
    CHECK(alone.hits > 5 && stopped.hits == 5);
    edsm_patterns_free(patterns);
    edsm_text_free(text);
}

static void haplotypes_come_with_their_carriers(void) {
    edsm_text_options options = *WITH(VCF(DATA "cohort.vcf"), .flags = EDSM_HAPLOTYPES);
    CHECK(finds(DATA "reference.fa", &options, EDSM_FORMAT_FASTA, "GGATTT",
                "[1 + #0 2-10 GGATTT 5:ACG>A 0=ann:2 1=bob:? 2=cy:1 2=cy:2]"));
    options.samples = (const char *[]){"cy", "dee"};
    options.sample_count = 1;
    CHECK(finds(DATA "reference.fa", &options, EDSM_FORMAT_FASTA, "GGATTT",
                "[1 + #0 2-10 GGATTT 5:ACG>A 0=cy:1 0=cy:2 all]"));
    edsm_text *text;
    options.sample_count = 2;
    CHECK(edsm_text_load(DATA "reference.fa", &options, &text) == EDSM_ERROR_BAD_INPUT);
    CHECK(strstr(edsm_last_error(), "'dee'"));
    options.samples = NULL;
    CHECK(edsm_text_load(DATA "reference.fa", &options, &text) == EDSM_ERROR_NULL_POINTER);
    CHECK(finds(DATA "rows.msa", WITH(.flags = EDSM_HAPLOTYPES), EDSM_FORMAT_MSA, "GGATTT",
                "[" DATA "rows.msa + #2 6-10  1=b:1]"));
    CHECK(finds(DATA "paper.eds", WITH(.flags = EDSM_HAPLOTYPES, .sources = DATA "paper.edss"),
                EDSM_FORMAT_EDS, "CGTATG", "[" DATA "paper.eds + #6 0-0  2=2:1]"));
}

int main(void) {
    each_format_fills_its_fields();
    options_choose_the_variants();
    haplotypes_come_with_their_carriers();
    failures_name_their_cause();
    threads_share_a_text_and_its_patterns();
    return 0;
}
