/*
 * candidates.h
 *    The allowed centres, by tile and in Morton order within a tile.
 */
#ifndef MAXCOV_ORACLE_CANDIDATES_H
#define MAXCOV_ORACLE_CANDIDATES_H

#include "rules/rules.h"

/* All zero for free placement. */
typedef struct McCandidates
{
    const McVertex *centers; /* as they were given */
    size_t count;
    McSite *sites;
    McCellMap tiles;
    uint32_t *starts;
} McCandidates;

/* Refers to the centres. Those that the rules forbid are in no tile. */
extern McCandidates mc_candidates_create(const McShape *shape, McRules *rules,
                                         const McVertex *centers, size_t count);
extern void mc_candidates_release(McContext *context, McCandidates *candidates);

/* The candidates in a tile. Returns how many. */
extern size_t mc_candidates_in(const McCandidates *candidates, McAddress address,
                               const McSite **sites);

#endif
