/*
 * region_rule.h
 *    The rules `inside` and `outside`: for one centre, and for a projection's squares.
 */
#ifndef MAXCOV_RULES_REGION_RULE_H
#define MAXCOV_RULES_REGION_RULE_H

#include "rules/locate.h"
#include "shapes/projection.h"

typedef struct McRegionRule
{
    const McShape *shape;
    McArea *inside, *outside; /* NULL for no rule */
} McRegionRule;

/* A piece of an edge, measured from the middle of a square. */
typedef struct McSegment
{
    double u, v, du, dv;
} McSegment;

typedef struct McSegments
{
    McSegment *segments;
    size_t count, capacity;
} McSegments;

extern McRegionRule mc_region_rule_create(const McShape *shape, const McRegion *inside,
                                          const McRegion *outside);
extern void mc_region_rule_release(McRegionRule *rule);

/*
 * A given centre only has to pass the caller's test. A free one must also keep the rule in exact
 * arithmetic, since that is what the bounds are for.
 */
extern bool mc_region_rule_admits(const McRegionRule *rule, McVertex center, bool given);

/* In cells: how far from an edge a free centre is admitted, whatever the rounding. */
extern double mc_region_rule_clearance(const McRegionRule *rule, McVertex place);

/* No centre of a square that is MC_BEYOND keeps the rules. Its half side may be 0. */
extern McSide mc_region_rule_judge(const McRegionRule *rule, const McProjection *projection,
                                   McSquare square);

/* Lists all the border within a square, and some more edges. Returns false if they are over `most`.
 */
extern bool mc_region_rule_segments(const McRegionRule *rule, const McProjection *projection,
                                    McSquare square, size_t most, McSegments *segments);

#endif
