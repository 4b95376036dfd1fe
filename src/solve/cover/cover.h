/*
 * cover.h
 *    Looking for a cover of nearly everything with one shape fewer than the best known.
 */
#ifndef MAXCOV_SOLVE_COVER_COVER_H
#define MAXCOV_SOLVE_COVER_COVER_H

#include "proof/placements.h"

/* All zero at first. */
typedef struct McCover
{
    McSites sites;      /* which are being moved */
    int64_t *penalties; /* for each exact point; 0 for one that is not in the sample */
    bool *sampled;
    uint64_t random;
} McCover;

extern void mc_cover_release(McContext *context, McCover *cover);

/* Moves one shape fewer than reach the target, or all the record's if none do, for a while. */
extern void mc_cover_step(McCover *cover, McRecord *record, int64_t target);

#endif
