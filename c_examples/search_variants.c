/* Searches a reference with its variants, on both strands and with up to one mismatch.
 *
 *     search_variants REFERENCE.fa CALLS.vcf PATTERN...
 */
#include <edsm.h>

#include <inttypes.h>
#include <stdio.h>

/* The two arguments of a "%.*s". */
#define SHOW(string) (int)(string).length, (string).bytes

static int32_t print_hit(const edsm_hit *hit, void *names) {
    printf("%.*s:%" PRIu64 "-%" PRIu64 " %c %s, %" PRIu32 " mismatches", SHOW(hit->name),
           hit->start + 1, hit->end, hit->strand == EDSM_STRAND_FORWARD ? '+' : '-',
           ((char **)names)[hit->pattern], hit->mismatches);
    for (size_t i = 0; i < hit->variant_count; i++) {
        const edsm_variant *variant = &hit->variants[i];
        printf(", %" PRIu64 ":%.*s>%.*s", variant->position, SHOW(variant->reference),
               SHOW(variant->alternate));
    }
    /* Stops the search once nobody is reading. */
    return putchar('\n') == EOF;
}

int main(int argc, char **argv) {
    if (argc < 4) {
        fputs("usage: search_variants REFERENCE.fa CALLS.vcf PATTERN...\n", stderr);
        return 2;
    }
    const char *const *arguments = (const char *const *)argv;
    edsm_pattern_options rules = {.size = sizeof rules, .mismatches = 1};
    edsm_text_options files = {.size = sizeof files, .vcfs = arguments + 2, .vcf_count = 1};
    edsm_patterns *patterns = NULL;
    edsm_text *text = NULL;

    bool done =
        edsm_patterns_new(arguments + 3, NULL, (size_t)argc - 3, &rules, &patterns) == EDSM_OK &&
        edsm_text_load(argv[1], &files, &text) == EDSM_OK &&
        edsm_text_search(text, patterns, 1, print_hit, argv + 3) == EDSM_OK;

    for (size_t i = 0; edsm_text_warning(text, i); i++) {
        fprintf(stderr, "warning: %s\n", edsm_text_warning(text, i));
    }
    if (!done) fprintf(stderr, "error: %s\n", edsm_last_error());
    edsm_text_free(text);
    edsm_patterns_free(patterns);
    return !done;
}
