/*
 * room.h
 *    Moving a few free shapes until they keep the rules, while each still holds its points.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_ROOM_H
#define MAXCOV_SOLVE_PRIMAL_ROOM_H

#include "oracle/oracle.h"

typedef struct McMovable
{
    McSite site;
    const uint32_t *rows; /* that it has to hold */
    size_t count;
    bool disturbed; /* false at first */
} McMovable;

/* Whether an outline at the site can hold all the rows. */
extern bool mc_holds(const McOracle *oracle, const McMovable *shape);

/*
 * Returns whether it has found them places, among each other and some `others` that stay. If not,
 * they are left anywhere. A shape that is in nobody's way is not moved.
 */
extern bool mc_find_room(const McOracle *oracle, McMovable *shapes, size_t count,
                         const McSiteIndex *others);

#endif
