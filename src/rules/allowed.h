/*
 * allowed.h
 *    The sites that a request allows: a list of candidates or any centre, less what its rules
 *    forbid.
 *
 * Candidates are filed by tile, and in Morton order within a tile. Filing takes three sorts, and
 * finding a tile's candidates takes one lookup.
 */
#ifndef MAXCOV_RULES_ALLOWED_H
#define MAXCOV_RULES_ALLOWED_H

#include "rules/rules.h"

typedef struct McAllowed
{
    const McShape *shape;
    McRules *rules; /* NULL if there are none */

    const McVertex *given; /* the candidates as the caller has them; NULL for any centre */
    size_t given_count;

    McSites candidates; /* the distinct ones that the rules admit, tile by tile */
    McCellMap tiles;
    uint32_t *starts;
} McAllowed;

/* Refers to the candidates, which may be NULL, and takes over the rules. */
extern McAllowed mc_allowed_create(const McShape *shape, McRules *rules, const McVertex *candidates,
                                   size_t count);
extern void mc_allowed_release(McAllowed *allowed);

/* Whether the sites are a finite list. Only a method that differs in that case needs to ask. */
static inline bool
mc_allowed_is_list(const McAllowed *allowed)
{
    return allowed->given != NULL;
}

/* Whether a shape may stand anywhere, whatever the others do. */
static inline bool
mc_allowed_is_anywhere(const McAllowed *allowed)
{
    return !allowed->given && !allowed->rules;
}

/* Whether some places are closed to every shape. A cell's weight then says little of its worth. */
extern bool mc_allowed_is_confined(const McAllowed *allowed);

/* The candidates in a tile, and how many: NULL and 0 if there are none, or if any centre will do.
 */
extern size_t mc_allowed_in_tile(const McAllowed *allowed, McAddress address, const McSite **sites);

/* The site at a proposed centre, made afresh. Fails if it should be a candidate and is not. */
extern McSite mc_allowed_site(const McAllowed *allowed, const McSite *proposed);

#endif
