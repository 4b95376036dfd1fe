/*
 * locate.h
 *    Which side of a region a place is on, and which edges come near it.
 */
#ifndef MAXCOV_RULES_LOCATE_H
#define MAXCOV_RULES_LOCATE_H

#include "rules/area.h"

/* The first vertices of some edges, in a growing array. All zero is empty. */
typedef struct McEdgeList
{
    uint32_t *starts;
    size_t count, capacity;
} McEdgeList;

/*
 * For all the places within `reach` along each axis; on the Earth, within the angle reach.x.
 * Rounding can only turn the answer into MC_BORDER.
 */
extern McSide mc_locate(const McArea *area, McVertex place, McVertex reach);

/* By the arithmetic of the caller's own test. */
extern McSide mc_locate_as_caller(const McArea *area, McVertex place);

/* Whether no rounding is needed to tell that a planar place is on the border. */
extern bool mc_is_on_border(const McArea *area, McVertex place);

/* Adds the edges that mc_locate() would find near. Stops once the list has more than `most`. */
extern void mc_list_edges(const McArea *area, McVertex place, McVertex reach, size_t most,
                          McEdgeList *list);

#endif
