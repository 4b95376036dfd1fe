/*
 * site_index.h
 *    Sites that others must keep clear of, filed by where they are.
 */
#ifndef MAXCOV_RULES_SITE_INDEX_H
#define MAXCOV_RULES_SITE_INDEX_H

#include "points/grid/cell_map.h"
#include "rules/spacing.h"

typedef struct McMember
{
    McSite site;
    uint32_t next; /* in its bucket, or among the spare; from 1, and 0 for none */
} McMember;

/* Zero it and set the spacing. While that is NULL it holds nothing. */
typedef struct McSiteIndex
{
    const McSpacing *spacing;
    McCellMap buckets;
    uint32_t *heads, spare;
    McMember *members;
    size_t count, capacity, head_capacity;
} McSiteIndex;

extern void mc_site_index_add(McSiteIndex *index, const McSite *site);

/* It must be there. */
extern void mc_site_index_remove(McSiteIndex *index, const McSite *site);

/* Adds to a list those that may clash with a centre within `extra` cells of a place, along each
 * axis. */
extern void mc_site_index_near(const McSiteIndex *index, const double at[3], double extra,
                               McSites *list);

extern void mc_site_index_release(McSiteIndex *index);

#endif
