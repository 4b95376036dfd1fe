/*
 * dictionary.h
 *    Numbers the distinct combinations of an id and a number, by hashing.
 */
#ifndef MAXCOV_PAIRS_DICTIONARY_H
#define MAXCOV_PAIRS_DICTIONARY_H

#include <string.h>

#include "base/context.h"
#include "base/random.h"

/* A site and its cost, or a demand and a weight. */
typedef struct McLabel
{
    int64_t id;
    double value;
} McLabel;

/*
 * All zero is empty. The numbers follow the order of arrival, and never the seed. That should be
 * unpredictable, so that no choice of ids can make the table slow.
 */
typedef struct McDictionary
{
    uint64_t seed;
    McLabel *labels; /* by number */
    size_t count, capacity;
    uint32_t *slots; /* 0, or one more than a number; at most half full */
    size_t mask;
} McDictionary;

static inline uint64_t
mc_label_hash(const McDictionary *dictionary, McLabel label)
{
    uint64_t bits;

    memcpy(&bits, &label.value, sizeof bits);
    return mc_scramble(mc_scramble((uint64_t) label.id ^ dictionary->seed) + bits);
}

/* Numbers some labels, which are fetched from memory together. At most MC_PAIR_BATCH. */
extern void mc_dictionary_number(McContext *context, McDictionary *dictionary,
                                 const McLabel *labels, size_t count, uint32_t *numbers);

extern void mc_dictionary_release(McContext *context, McDictionary *dictionary);

/* Rows that are looked up together, so that their cache misses overlap. */
#define MC_PAIR_BATCH 24

#endif
