/*
 * area.h
 *    A region's edges in a hierarchy of balls, and where a place lies among them.
 */
#ifndef MAXCOV_RULES_AREA_H
#define MAXCOV_RULES_AREA_H

#include "points/grid/cell_map.h"
#include "rules/region.h"

typedef enum McBranchKind
{
    MC_RINGS, /* two smaller groups of rings */
    MC_RING,  /* its chain, and the group of its holes or MC_NONE */
    MC_CHAIN  /* its two halves, or MC_NONE */
} McBranchKind;

typedef struct McBranch
{
    double at[3], radius; /* a ball that holds all its edges */
    McBranchKind kind;
    uint32_t children[2];
    uint32_t first, last; /* a chain's vertices */
    bool holds_mark;      /* a ring on the Earth */
} McBranch;

typedef struct McArea
{
    McContext *context;
    bool on_earth;
    double fuzz;
    double (*vertices)[3]; /* each ring closed; on the Earth, unit normals */
    McBranch *branches;
    size_t count, capacity;
    uint32_t root; /* MC_NONE if the region is empty */
} McArea;

/* On the Earth crossings are counted on the way to this unit vector, which is no round place. */
#define MC_AREA_MARK ((const double[3]){-0.3517283946, -0.6620193758, -0.6618287404})

/* Fails, with the region's name, if it has too many vertices or one that is no place. */
extern McArea *mc_area_create(McContext *context, const McRegion *region, bool on_earth,
                              const char *name);

/* Accepts NULL. */
extern void mc_area_destroy(McArea *area);

extern void mc_area_lift(const McArea *area, McVertex place, double at[3]);

static inline void
mc_cross(const double a[3], const double b[3], double product[3])
{
    for (int axis = 0; axis < 3; axis++)
        product[axis] =
            a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3];
}

#endif
