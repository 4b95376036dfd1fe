/*
 * covering.h
 *    What some columns cover so far, and what one more would add.
 *
 * A column covers a demand's steps from its own down, so what is covered of a demand is one row
 * number. The cost is that of a column's demands, however many steps they have.
 */
#ifndef MAXCOV_PROOF_LISTED_COVERING_H
#define MAXCOV_PROOF_LISTED_COVERING_H

#include "proof/listed/sets.h"

typedef struct McCovering
{
    const McSets *sets;
    int64_t *sums;  /* as mc_sets_prefix_sums() */
    uint32_t *last; /* for each row, the last of its demand */
    uint32_t *from; /* for each such last row, the demand's first that is covered, or the next */
} McCovering;

static inline McCovering
mc_covering_create(const McSets *sets)
{
    McCovering covering = {sets, mc_sets_prefix_sums(sets),
                           MC_NEW(sets->context, uint32_t, 2 * sets->rows), NULL};

    covering.from = covering.last + sets->rows;
    for (uint32_t row = (uint32_t) sets->rows, last = row - 1; row-- > 0;)
    {
        covering.last[row] = last;
        covering.from[row] = row + 1;
        last = sets->lower && sets->lower[row] ? last : row - 1;
        mc_work_at(sets->context, row, 1);
    }
    return covering;
}

static inline void
mc_covering_release(McCovering *covering)
{
    mc_release(covering->sets->context, covering->sums);
    mc_release(covering->sets->context, covering->last);
}

/* Returns what the column adds, and with `taking` adds it. */
static inline int64_t
mc_covering_gain(McCovering *covering, const McColumn *column, bool taking)
{
    int64_t gain = 0;
    uint64_t demands = 0;

    MC_EACH_RUN(run, &covering->sets->matrix, column)
    for (uint32_t row = run->first; row < run->end; demands++)
    {
        uint32_t last = covering->sets->lower ? covering->last[row] : row;
        uint32_t from = covering->from[last], top = MC_MIN(row, from);

        gain += covering->sums[from] - covering->sums[top];
        if (taking)
            covering->from[last] = top;
        row = last + 1;
    }
    mc_work(covering->sets->context, 2 * (uint64_t) column->run_count + demands);
    return gain;
}

#endif
