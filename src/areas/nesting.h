/*
 * nesting.h
 *    Telling holes from parts, for planar rings that do not say which they are.
 */
#ifndef MAXCOV_AREAS_NESTING_H
#define MAXCOV_AREAS_NESTING_H

#include "rules/region.h"

/*
 * A copy of the area in which a ring that lies directly in a part is a hole of that part. A ring in
 * a hole is a part again. The caller releases the vertices and the rings. Each ring is compared
 * with the extent of every larger one.
 */
extern McRegion mc_nest_rings(McContext *context, const McRegion *area);

#endif
