/*
 * libedsm: exact, index-free search in pangenomes. MIT licence.
 *
 * These conventions hold for every function.
 *
 * Errors. A function that can fail returns an edsm_status, and EDSM_OK is 0.
 *   edsm_status_message() describes a status, and edsm_last_error() the calling
 *   thread's last failure in detail. A failed call changes nothing: outputs are
 *   written only on success, and handles stay usable. The library never prints
 *   or exits, and running out of memory for an input is a status.
 *
 * Pointers. None may be NULL unless its function says so, and a NULL is refused
 *   with EDSM_ERROR_NULL_POINTER. Any other pointer must be valid for the
 *   length that comes with it.
 *
 * Ownership. Nothing is borrowed once a call returns. A handle written to an
 *   `out` argument is the caller's, until it goes to the `free` function of its
 *   type. Handles may be freed in any order, and freeing NULL does nothing.
 *
 * Threads. Any thread may use any handle. Calls that take a handle as const may
 *   overlap one another; any other call needs that handle to itself. Handles
 *   are independent, clones too.
 *
 * Sets of strings. They come as `strings`, `lengths` and `count`, and a set has
 *   at least one string. `lengths` may be NULL when the strings end in NUL.
 *   Otherwise a string may hold any bytes, and one of length 0 may be NULL.
 *   Duplicates are harmless.
 *
 * Options. Zero the struct, set `size` to its sizeof, then set the fields you
 *   need: 0 is every field's default, and a NULL struct means all defaults.
 *   Later versions add fields at the end. A library refuses a field or a flag
 *   that it does not know, unless that is 0.
 *
 * Prefix vectors. A prefix of the pattern is active when some string spelled by
 *   the text so far ends with it. The one of length i, from 1 to m, is bit
 *   (i - 1) % 64 of word (i - 1) / 64. A buffer holds at least (m + 63) / 64
 *   words. Its bits past m are written as 0, and are an error when read.
 */

#ifndef EDSM_H
#define EDSM_H

/* cbindgen writes this file from src/ffi. Do not edit it. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The engine that a cost model expects to be fastest, segment by segment. The default.
#define EDSM_ENGINE_AUTO 0

// Compares each string after each active prefix, 64 prefixes at a time.
#define EDSM_ENGINE_BIT_PARALLEL 1

// Looks each string up in an index of the pattern, and walks its occurrences.
#define EDSM_ENGINE_OCCURRENCES 2

// Anchors, periodicity, Fourier transforms and matrix products.
#define EDSM_ENGINE_MATRIX 3

// Case is ignored, U is T, and two IUPAC codes match when their sets meet. N in a text matches
// nothing.
#define EDSM_ALPHABET_DNA 0

// Exact bytes, on one strand.
#define EDSM_ALPHABET_BYTES 1

// The text spells the pattern.
#define EDSM_STRAND_FORWARD 0

// The text spells the pattern's reverse complement.
#define EDSM_STRAND_REVERSE 1

// For `edsm_pattern_options.flags`: skips the reverse complement.
#define EDSM_FORWARD_ONLY 1

// Tells the format from the content.
#define EDSM_FORMAT_AUTO 0

// An elastic-degenerate text, with its sets in braces.
#define EDSM_FORMAT_EDS 1

// Reference sequences, with or without variants.
#define EDSM_FORMAT_FASTA 2

// An alignment, in aligned FASTA or Clustal.
#define EDSM_FORMAT_MSA 3

// A graph.
#define EDSM_FORMAT_GFA 4

// For `edsm_text_options.flags`: keeps only records whose FILTER is PASS or missing.
#define EDSM_PASS_ONLY 1

// Likewise: counts a REF that disagrees with the FASTA in a warning, in place of an error.
#define EDSM_SKIP_REF_MISMATCHES 2

// Likewise: keeps only the hits that a haplotype really spells, and says which do.
#define EDSM_HAPLOTYPES 4

// For `edsm_carrier.copy`: the calls leave open which copy spells the hit, or whether any does.
#define EDSM_COPY_UNPHASED 0

// One pattern of exact bytes, and its active prefixes in a text that arrives a segment at a
// time. Its memory does not grow with the text.
typedef struct edsm_matcher edsm_matcher;

// A compiled set of patterns, with the rules by which they match. It never changes.
typedef struct edsm_patterns edsm_patterns;

// The active prefixes of a pattern set in a text that arrives a segment at a time.
typedef struct edsm_stream edsm_stream;

// A text in memory, laid out for searching. It never changes.
typedef struct edsm_text edsm_text;

// What a call came to. Each error keeps its number, and later versions may add more.
typedef int32_t edsm_status;

// What counts as an occurrence. The default is exact DNA on both strands.
typedef struct {
    // sizeof(edsm_pattern_options).
    size_t size;
    // One of the `EDSM_ALPHABET_` values.
    int32_t alphabet;
    // EDSM_FORWARD_ONLY, or 0.
    uint32_t flags;
    // The substitutions that a hit may have.
    size_t mismatches;
    // How many letters at a pattern's 5' end must match, on either strand.
    size_t exact_first;
    // How many letters at a pattern's 3' end must match, on either strand.
    size_t exact_last;
} edsm_pattern_options;

// Bytes that the library lends. They do not end in NUL, and the pointer is never NULL.
typedef struct {
    const char *bytes;
    size_t length;
} edsm_string;

// A pattern that has its last letter in a segment.
typedef struct {
    // The pattern's index in its set.
    size_t pattern;
    // One of the `EDSM_STRAND_` values.
    int32_t strand;
    // The fewest mismatches with which it ends here.
    uint32_t mismatches;
} edsm_match;

// How a text is read. The default is one file of DNA, on the calling thread.
typedef struct {
    // sizeof(edsm_text_options).
    size_t size;
    // One of the `EDSM_FORMAT_` values.
    int32_t format;
    // One of the `EDSM_ALPHABET_` values. It must be that of the patterns.
    int32_t alphabet;
    // Any of EDSM_PASS_ONLY, EDSM_SKIP_REF_MISMATCHES and EDSM_HAPLOTYPES, joined by OR.
    uint64_t flags;
    // The paths of VCF or BCF files with the variants of a FASTA file.
    const char *const *vcfs;
    size_t vcf_count;
    // Leaves out alleles whose AF, or else AC over AN, is lower.
    double min_af;
    // The threads that may inflate and parse.
    size_t threads;
    // With EDSM_HAPLOTYPES, the samples, rows or sources to search. None means all.
    const char *const *samples;
    size_t sample_count;
    // With EDSM_HAPLOTYPES, the path of an ED text's sources file, in SOPanG's format.
    const char *sources;
} edsm_text_options;

// One allele of a VCF record, as the file wrote it.
typedef struct {
    // POS.
    uint64_t position;
    // REF.
    edsm_string reference;
    // This allele of ALT.
    edsm_string alternate;
} edsm_variant;

// A node of a graph in one orientation.
typedef struct {
    // The node's name in its file.
    edsm_string node;
    // Whether the step reads the node's reverse complement.
    bool reverse;
} edsm_step;

// Where one of a graph's paths spells a hit.
typedef struct {
    // The name of a P line, or sample#haplotype#sequence for a W line.
    edsm_string path;
    // The hit's leftmost letter on the path, from 0.
    uint64_t start;
    // Whether the path spells the hit's reverse complement.
    bool reverse;
} edsm_path_position;

// A haplotype that spells a hit.
typedef struct {
    // The name of the sample or of the alignment's row, or the number of the source.
    edsm_string name;
    // Its index among the samples searched, which are in the order of their files.
    uint32_t sample;
    // Its place in the sample's genotypes, from 1, or EDSM_COPY_UNPHASED. Rows and sources
    // have just copy 1.
    uint32_t copy;
} edsm_carrier;

// One row of a search's answer. It and all that it points to last only as long as the callback.
// Fields that its kind of text lacks are 0 or empty.
typedef struct {
    // The bytes that the library has filled in. Later versions add fields at the end.
    size_t size;
    // The pattern's index in its set.
    size_t pattern;
    // One of the `EDSM_STRAND_` values. In a graph it is forward, and the steps have the
    // orientation.
    int32_t strand;
    // The fewest mismatches with which the pattern occurs here, or those of the carried path.
    uint32_t mismatches;
    // The contig, or the name of the ED text or the alignment.
    edsm_string name;
    // In an ED text or an alignment, the segment that has the last letter, from 0.
    uint64_t segment;
    // With `end`, a half-open range from 0: positions in a reference, the segment's columns in
    // an alignment, or letters along the steps in a graph.
    uint64_t start;
    uint64_t end;
    // In a reference, what the hit spells on the forward strand.
    edsm_string sequence;
    // In a reference, the alleles that the hit uses, from left to right.
    const edsm_variant *variants;
    size_t variant_count;
    // In a graph, the walk from the node of the first letter to that of the last.
    const edsm_step *steps;
    size_t step_count;
    // In a graph loaded with EDSM_HAPLOTYPES, where its paths spell the hit.
    const edsm_path_position *paths;
    size_t path_count;
    // In any other text loaded with EDSM_HAPLOTYPES, who spells the hit, by sample.
    const edsm_carrier *carriers;
    size_t carrier_count;
    // Whether those are all the haplotypes that the samples have here, and none is unphased.
    bool everyone;
} edsm_hit;

// Receives a hit, and returns 0 to go on or anything else to stop the search. It may call the
// library, but must return: neither longjmp nor an exception may leave it.
typedef int32_t (*edsm_hit_callback)(const edsm_hit *hit, void *context);

// The call succeeded.
#define EDSM_OK 0

// A pointer is NULL where that is not allowed.
#define EDSM_ERROR_NULL_POINTER 1

// A pattern has no letters.
#define EDSM_ERROR_EMPTY_PATTERN 2

// A set has no strings.
#define EDSM_ERROR_EMPTY_SET 3

// A buffer has fewer words than the pattern needs.
#define EDSM_ERROR_SHORT_BUFFER 4

// A prefix vector has a bit set past the pattern's length.
#define EDSM_ERROR_PREFIX_PAST_END 5

// The engine is none of the `EDSM_ENGINE_` values.
#define EDSM_ERROR_UNKNOWN_ENGINE 6

// An argument or an option makes no sense, alone or with the others.
#define EDSM_ERROR_INVALID_ARGUMENT 7

// A pattern cannot be searched for as asked.
#define EDSM_ERROR_INVALID_PATTERN 8

// The input is past one of the library's stated limits.
#define EDSM_ERROR_LIMIT 9

// There is not enough memory.
#define EDSM_ERROR_OUT_OF_MEMORY 10

// The system could not read a file.
#define EDSM_ERROR_IO 11

// A file is truncated, corrupt, malformed or at odds with another.
#define EDSM_ERROR_BAD_INPUT 12

// The library has a bug. The handle can still be freed.
#define EDSM_ERROR_INTERNAL 13

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// A static description of any status, never NULL.
const char *edsm_status_message(edsm_status status);

// The detail of the calling thread's last failure, or "" before the first. It lasts until that
// thread fails again or ends.
const char *edsm_last_error(void);

// The library's version, as a static "MAJOR.MINOR.PATCH".
const char *edsm_version(void);

// Makes a matcher at the start of a text, for a pattern of at least one byte. All 256 values
// are letters, NUL included, and match only themselves. Free it with edsm_free().
edsm_status edsm_new(const char *pattern, size_t length, edsm_matcher **out);

// Makes an independent matcher with the same active prefixes and engine, and counters at 0.
// The two share the compiled pattern, so this costs only the state.
edsm_status edsm_clone(const edsm_matcher *matcher, edsm_matcher **out);

// Frees a matcher.
void edsm_free(edsm_matcher *matcher);

// Takes the text's next segment, a set of strings. `*matched` says whether an occurrence of the
// pattern has its last letter in it; `matched` may be NULL.
edsm_status edsm_feed_segment(edsm_matcher *matcher,
                              const char *const *strings,
                              const size_t *lengths,
                              size_t count,
                              bool *matched);

// Goes back to the start of a text. The engine and the counters stay.
edsm_status edsm_reset(edsm_matcher *matcher);

// Writes the active prefixes as a prefix vector of `word_count` words.
edsm_status edsm_active_prefixes(const edsm_matcher *matcher, uint64_t *words, size_t word_count);

// Replaces the active prefixes with any set at all. The bitwise OR of two states is the state
// where their paths join, so with edsm_active_prefixes() this walks any graph.
edsm_status edsm_set_active_prefixes(edsm_matcher *matcher,
                                     const uint64_t *words,
                                     size_t word_count);

// Adds the active prefixes of `other`, a matcher of the same pattern, as where two paths join.
edsm_status edsm_merge(edsm_matcher *matcher, const edsm_matcher *other);

// Solves the Active Prefixes problem alone: `extended` becomes every prefix that is one of
// `active` followed by one of the strings. It starts no new prefixes, and leaves the matcher's
// own as they are. Both vectors have `word_count` words, and they may be the same.
edsm_status edsm_solve_active_prefixes(edsm_matcher *matcher,
                                       const uint64_t *active,
                                       const char *const *strings,
                                       const size_t *lengths,
                                       size_t count,
                                       uint64_t *extended,
                                       size_t word_count);

// Chooses how active prefixes are extended: one of the `EDSM_ENGINE_` values. All give the
// same answers. Any but EDSM_ENGINE_AUTO runs on every segment, however small.
edsm_status edsm_set_engine(edsm_matcher *matcher, int32_t engine);

// The static name of a counter, for `index` from 0, or NULL after the last. The counters follow
// the engines' inner workings, so their names may change between versions.
const char *edsm_counter_name(size_t index);

// Writes how often the engines' path called `name` has run for this matcher. Segments that
// need no engine count nowhere.
edsm_status edsm_counter(const edsm_matcher *matcher, const char *name, uint64_t *value);

// Compiles a set of strings as patterns, numbered from 0 in the order given. Each is named by
// its own letters, with ? for any that is not ASCII.
edsm_status edsm_patterns_new(const char *const *strings,
                              const size_t *lengths,
                              size_t count,
                              const edsm_pattern_options *options,
                              edsm_patterns **out);

// Compiles the patterns of a file: one a line, FASTA, or a table of names and sequences.
edsm_status edsm_patterns_read(const char *path,
                               const edsm_pattern_options *options,
                               edsm_patterns **out);

// Frees a pattern set. Its streams go on working.
void edsm_patterns_free(edsm_patterns *patterns);

// The number of patterns, or 0 for NULL.
size_t edsm_patterns_count(const edsm_patterns *patterns);

// Lends a pattern's name and letters until the set is freed. Either output may be NULL.
edsm_status edsm_patterns_get(const edsm_patterns *patterns,
                              size_t index,
                              edsm_string *name,
                              edsm_string *letters);

// Makes a stream at the start of a text. It shares the compiled patterns.
edsm_status edsm_stream_new(const edsm_patterns *patterns, edsm_stream **out);

// Makes an independent stream with the same active prefixes, and no matches yet.
edsm_status edsm_stream_clone(const edsm_stream *stream, edsm_stream **out);

// Frees a stream.
void edsm_stream_free(edsm_stream *stream);

// Takes the text's next segment, a set of strings. `*match_count` says how many matches
// edsm_stream_match() then has; `match_count` may be NULL. Under DNA, a byte that is no IUPAC
// code matches nothing, like N.
edsm_status edsm_stream_feed(edsm_stream *stream,
                             const char *const *strings,
                             const size_t *lengths,
                             size_t count,
                             size_t *match_count);

// Writes one of the matches of the segment last fed. They are in order of pattern, then strand.
edsm_status edsm_stream_match(const edsm_stream *stream, size_t index, edsm_match *found);

// Goes back to the start of a text.
edsm_status edsm_stream_reset(edsm_stream *stream);

// Adds the active prefixes of `other`, a stream of the same edsm_patterns, as where two paths
// join. After edsm_stream_reset(), this copies them.
edsm_status edsm_stream_merge(edsm_stream *stream, const edsm_stream *other);

// Writes whether two streams have the same edsm_patterns and the same active prefixes.
edsm_status edsm_stream_equal(const edsm_stream *stream, const edsm_stream *other, bool *equal);

// Reads a whole text: EDS, FASTA with or without variants, an alignment or GFA, each plain or
// compressed with gzip, BGZF or zstd. The path "-" is standard input. Genotypes and sources are
// read again at hits, so their files must stay as they are until the text is freed.
edsm_status edsm_text_load(const char *path, const edsm_text_options *options, edsm_text **out);

// Frees a text.
void edsm_text_free(edsm_text *text);

// The `EDSM_FORMAT_` value of the format that was read, or EDSM_FORMAT_AUTO for NULL.
int32_t edsm_text_format(const edsm_text *text);

// A sentence that counts something which reading skipped, for `index` from 0, or NULL after the
// last. Show these to your users: hits there are not found. It lasts as long as the text.
const char *edsm_text_warning(const edsm_text *text, size_t index);

// Like edsm_text_warning(), for what reading assumed or filtered out.
const char *edsm_text_note(const edsm_text *text, size_t index);

// Hands each hit to `callback`, with `context`, which may be NULL. The hits come in text order
// and on the calling thread, however many `threads` search; 0 and 1 both start none. A search
// that the callback stops has succeeded. One that fails may already have given some hits.
edsm_status edsm_text_search(const edsm_text *text,
                             const edsm_patterns *patterns,
                             size_t threads,
                             edsm_hit_callback callback,
                             void *context);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* EDSM_H */
