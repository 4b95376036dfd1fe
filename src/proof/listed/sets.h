/*
 * sets.h
 *    A coverage problem with no geometry: weighted rows, and columns that cover some of them.
 *
 * A demand that sites serve with several weights is several rows, one for each step from a weight
 * to the next below it. A site then covers a run of them, from its own weight down. So the best
 * site counts, a pair is still one run, and no method needs to know about graded weights.
 */
#ifndef MAXCOV_PROOF_LISTED_SETS_H
#define MAXCOV_PROOF_LISTED_SETS_H

#include "proof/listed/matrix.h"
#include "proof/listed/model.h"

#define MC_NO_ROW UINT32_MAX

/* Column j of a root is site j, and the columns are in that order. */
typedef MC_SEALED struct McSets
{
    McContext *context;
    McModel *model; /* the root's */
    McMatrix matrix;
    size_t rows;
    MC_SEALED int64_t *weights; /* all positive */
    MC_SEALED bool *lower;      /* NULL, or for each row: it is a lower step of the row before it */
    int64_t total, divisor;

    /* Where all is required: a row's weight for each unit that its cheapest site costs. */
    double cost_weight;

    /*
     * Within these limits, the root's best choice is no better than the best here, or than
     * `left_out`. A choice covers as much here as in the root.
     */
    const struct McSets *root;
    McLimits limits;
    int64_t left_out;
    MC_SEALED uint32_t
        *row_of; /* for each row of the sets that these were made from, or MC_NO_ROW */
} McSets;

/* Site numbers, in a growing array. All zero is empty. */
typedef struct McChoice
{
    uint32_t *sites;
    size_t count, capacity;
} McChoice;

#ifdef MC_TRUSTED
/* Empty sets that come from a root, or with NULL a root. Fill them in, and then seal them. */
extern McSets *mc_sets_create(McContext *context, const McSets *root, size_t rows);
extern void mc_sets_seal(McSets *sets);
#endif

/* Accepts NULL. A root must outlive what is made from it. */
extern void mc_sets_destroy(McSets *sets);

/* The column of a site, or SIZE_MAX. The columns must not have been reordered. */
extern size_t mc_column_of(const McSets *sets, uint32_t site);

/* Returns sums, with sums[i] the weight of the rows before i. */
extern int64_t *mc_sets_prefix_sums(const McSets *sets);

static inline int64_t
mc_column_sum(const McMatrix *matrix, const McColumn *column, const int64_t *sums)
{
    int64_t sum = 0;

    MC_EACH_RUN(run, matrix, column)
    sum += sums[run->end] - sums[run->first];
    mc_work(matrix->context, 10 + 2 * (uint64_t) column->run_count);
    return sum;
}

static inline void
mc_choice_add(McContext *context, McChoice *choice, uint32_t site)
{
    MC_RESERVE(context, choice->sites, choice->capacity, choice->count + 1);
    choice->sites[choice->count++] = site;
}

static inline void
mc_choice_copy(McContext *context, McChoice *target, const uint32_t *sites, size_t count)
{
    MC_RESERVE(context, target->sites, target->capacity, count);
    mc_copy(context, target->sites, sites, count * sizeof *sites);
    target->count = count;
}

#endif
