/* Multiplies two Boolean matrices by string matching: the reduction which shows that the Active
 * Prefixes problem is as hard as Boolean matrix multiplication.
 *
 * The pattern has one gadget, a^L b a^L, for each row of A. For one L x L block of B:
 *
 *   - A[i][k] makes the prefix active that ends on the k-th a of gadget i's first half;
 *   - B[k][j] adds the string a^(L-k) b a^j, which leads from that a, in any gadget, to the j-th
 *     a of the second half.
 *
 * So the prefix that ends on that last a comes out active just when some k has both.
 */
#include <edsm.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { N = 96, L = 24, GADGET = 2 * L + 1, LETTERS = N * GADGET, WORDS = (LETTERS + 63) / 64 };

static bool a[N][N], b[N][N], product[N][N];
static char pattern[LETTERS];

static void check(edsm_status status) {
    if (status == EDSM_OK) return;
    fprintf(stderr, "%s\n", edsm_last_error());
    exit(1);
}

/* Adds what the block of B whose corner is (top, left) gives to the product. */
static void multiply_block(edsm_matcher *matcher, int top, int left) {
    const char *strings[L * L];
    size_t lengths[L * L], count = 0;
    for (int k = 0; k < L; k++) {
        for (int j = 0; j < L; j++) {
            if (!b[top + k][left + j]) continue;
            strings[count] = pattern + k + 1; /* Each string is a piece of a gadget. */
            lengths[count++] = (size_t)(L - k + j + 1);
        }
    }
    if (count == 0) return;

    /* Bit p stands for the prefix that ends on pattern[p]. */
    uint64_t active[WORDS] = {0}, extended[WORDS];
    for (int i = 0; i < N; i++) {
        for (int k = 0; k < L; k++) {
            int p = i * GADGET + k;
            active[p / 64] |= (uint64_t)a[i][top + k] << p % 64;
        }
    }
    check(edsm_solve_active_prefixes(matcher, active, strings, lengths, count, extended, WORDS));
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < L; j++) {
            int p = i * GADGET + L + 1 + j;
            product[i][left + j] |= extended[p / 64] >> p % 64 & 1;
        }
    }
}

int main(void) {
    /* At this density about half of the product is true. */
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            a[i][j] = rand() % 12 == 0;
            b[i][j] = rand() % 12 == 0;
        }
    }

    memset(pattern, 'a', LETTERS);
    for (int i = 0; i < N; i++) pattern[i * GADGET + L] = 'b';
    edsm_matcher *matcher;
    check(edsm_new(pattern, LETTERS, &matcher));
    check(edsm_set_engine(matcher, EDSM_ENGINE_MATRIX));
    for (int top = 0; top < N; top += L) {
        for (int left = 0; left < N; left += L) multiply_block(matcher, top, left);
    }
    edsm_free(matcher);

    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            bool expected = false;
            for (int k = 0; k < N; k++) expected |= a[i][k] && b[k][j];
            if (product[i][j] != expected) {
                fprintf(stderr, "The product is wrong at row %d, column %d.\n", i, j);
                return 1;
            }
        }
    }
    printf("The product of two %d x %d matrices agrees with the definition.\n", N, N);
    return 0;
}
