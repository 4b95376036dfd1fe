/*
 * layout.h
 *    What a collected set's coordinates mean, and the cells into which its rows are merged.
 */
#ifndef MAXCOV_POINTS_STORE_LAYOUT_H
#define MAXCOV_POINTS_STORE_LAYOUT_H

#include <float.h>
#include <math.h>

#include "base/context.h"
#include "points/view.h"

/* The numbers are part of the stored format. */
typedef enum McSpace
{
    MC_SPACE_PLAIN = 0,    /* PostgreSQL's point */
    MC_SPACE_GEOMETRY = 1, /* PostGIS, planar */
    MC_SPACE_GEOGRAPHY = 2 /* longitude and latitude in degrees; cell_size is in metres */
} McSpace;

typedef struct McLayout
{
    McSpace space;
    int32_t srid;     /* 0 in MC_SPACE_PLAIN */
    double cell_size; /* 0 if every row is kept */
} McLayout;

/* Whole numbers, held as doubles so that a far outlier has a cell too. */
typedef struct McCellKey
{
    double row, column;
} McCellKey;

static inline bool
mc_space_holds(McSpace space, double x, double y)
{
    if (space == MC_SPACE_GEOGRAPHY)
        return fabs(x) <= 180 && fabs(y) <= 90;
    return fabs(x) <= DBL_MAX && fabs(y) <= DBL_MAX;
}

static inline bool
mc_point_is_valid(McSpace space, McPoint point)
{
    return mc_space_holds(space, point.x, point.y) && point.weight >= 0 && point.weight <= DBL_MAX;
}

/* The SQL type of the space's points. */
extern const char *mc_space_name(McSpace space);

/* Fails unless sets with these layouts can be merged. */
extern void mc_layout_check_same(McContext *context, const McLayout *first, const McLayout *second);

/*
 * The cell of a place, the same on every platform. A cell is a rectangle in x and y, so it holds
 * the extent of any of its points. The key is not finite if the cells are too small to number.
 */
extern McCellKey mc_layout_cell(const McLayout *layout, double x, double y);

/* The sides of the cells, in x and y. On the Earth the width depends on the row. */
extern double mc_layout_cell_height(const McLayout *layout);
extern double mc_layout_cell_width(const McLayout *layout, double row);

/* What to do about two SRIDs that differ. A value with none cannot be transformed. */
static inline const char *
mc_srid_hint(int32_t first, int32_t second)
{
    return first && second ? "Bring them to one SRID with ST_Transform."
                           : "Give those with SRID 0 their SRID with ST_SetSRID.";
}

#endif
