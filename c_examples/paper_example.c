/* Streams the elastic-degenerate text ATGTA{A,T}C{G,T}CG{TA,TATA,}{TATGC,TTTTA} through a
 * matcher for GTAT. The example is that of Bernardini, Gawrychowski, Pisanti, Pissis and Rosone,
 * who count segments from 1 where this counts from 0. */
#include <edsm.h>

#include <stdio.h>

static const struct {
    size_t count;
    const char *strings[3];
} text[] = {
    {1, {"ATGTA"}},          {2, {"A", "T"}},         {1, {"C"}}, {2, {"G", "T"}}, {1, {"CG"}},
    {3, {"TA", "TATA", ""}}, {2, {"TATGC", "TTTTA"}},
};

int main(void) {
    edsm_matcher *matcher = NULL;
    edsm_status status = edsm_new("GTAT", 4, &matcher);

    for (size_t i = 0; status == EDSM_OK && i < sizeof text / sizeof *text; i++) {
        bool matched = false;
        status = edsm_feed_segment(matcher, text[i].strings, NULL, text[i].count, &matched);
        if (matched) printf("GTAT ends in segment %zu\n", i);
    }

    if (status != EDSM_OK) fprintf(stderr, "%s\n", edsm_last_error());
    edsm_free(matcher);
    return status != EDSM_OK;
}
