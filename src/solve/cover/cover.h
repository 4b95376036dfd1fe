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

/* Moves the shapes for a while. The record must have a placement of two or more that reaches the
 * target. */
extern void mc_cover_step(McCover *cover, McRecord *record, int64_t target);

#endif
