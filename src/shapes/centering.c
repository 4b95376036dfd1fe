/*
 * centering.c
 *    Only the outermost covered points decide where a shape's middle is and whether it must grow.
 *
 * They are picked in single precision, and just those few are read in the user's coordinates.
 */
#include "shapes/centering.h"

#include "base/sort.h"
#include "shapes/chart.h"

/* Each move may bring in new points, and so call for another. It seldom takes more than two. */
#define MOVES_MOST 16

/* Of evenly spread points in a circle, 8 directions leave a tenth, and 32 under a hundredth. */
#define FIRST_DIRECTIONS 8
#define MOST_DIRECTIONS 32

/* A covered point, in the site's chart. */
typedef struct Member
{
    float u, v;
    uint32_t point;
} Member;

typedef struct Rim
{
    McVertex *vertices;
    size_t count, capacity;
} Rim;

static void
add_to_rim(const McShape *shape, Rim *rim, size_t row)
{
    const McView *view = shape->view;
    bool corners = view->extents && shape->frame.dimensions == 2;

    MC_RESERVE(shape->context, rim->vertices, rim->capacity, rim->count + 4);
    for (int corner = 0; corner < (corners ? 4 : 1); corner++)
        rim->vertices[rim->count++] = corners
                                          ? mc_extent_corner(&view->extents[row], corner)
                                          : (McVertex){view->points[row].x, view->points[row].y};
    mc_work(shape->context, 20);
}

/* Rows in sleeping cells come in the order of the input, which must not show in an answer. */
static void
sort_rim(McContext *context, Rim *rim)
{
    McPair *pairs = MC_NEW(context, McPair, rim->count);

    for (size_t i = 0; i < rim->count; i++)
        pairs[i] =
            (McPair){mc_key_of_double(rim->vertices[i].y), mc_key_of_double(rim->vertices[i].x)};
    mc_sort_pairs(context, pairs, rim->count);
    for (size_t i = 0; i < rim->count; i++)
        pairs[i] = (McPair){pairs[i].value, pairs[i].key};
    mc_sort_pairs(context, pairs, rim->count);
    for (size_t i = 0; i < rim->count; i++)
        rim->vertices[i] =
            (McVertex){mc_double_of_key(pairs[i].key), mc_double_of_key(pairs[i].value)};
    mc_release(context, pairs);
}

/* Drops the members that are well inside the polygon of those farthest in some directions. */
static inline __attribute__((always_inline)) size_t
drop_inner(McContext *context, Member *members, size_t count, int directions, float margin)
{
    float x[MOST_DIRECTIONS], y[MOST_DIRECTIONS], limits[MOST_DIRECTIONS];
    uint32_t farthest[MOST_DIRECTIONS];
    size_t kept = 0, sides = 0, stride = 1 + count / ((size_t) directions * 64);

    if (count <= (size_t) directions)
        return count;
    for (int k = 0; k < directions; k++)
    {
        x[k] = cosf((float) (360 * MC_RADIANS * k / directions));
        y[k] = sinf((float) (360 * MC_RADIANS * k / directions));
        limits[k] = -INFINITY;
        farthest[k] = 0;
    }

    /* Any members make a polygon that is safe to use, so a sample will do. */
    for (size_t i = 0; i < count; i += stride)
        for (int k = 0; k < directions; k++)
        {
            float along = x[k] * members[i].u + y[k] * members[i].v;

            farthest[k] = along > limits[k] ? (uint32_t) i : farthest[k];
            limits[k] = MC_MAX(along, limits[k]);
        }
    for (int k = 0; k < directions; k++)
    {
        Member from = members[farthest[k]], to = members[farthest[(k + 1) % directions]];
        float length = hypotf(to.u - from.u, to.v - from.v);

        sides += length > 0;
        x[k] = length > 0 ? (to.v - from.v) / length : 0;
        y[k] = length > 0 ? (from.u - to.u) / length : 0;
        limits[k] = length > 0 ? x[k] * from.u + y[k] * from.v - margin : 1;
    }
    for (size_t i = 0; i < count; i++)
    {
        int outside = sides < 3;

        for (int k = 0; k < directions; k++)
            outside |= x[k] * members[i].u + y[k] * members[i].v >= limits[k];
        members[kept] = members[i];
        kept += (size_t) outside;
        mc_work_at(context, i, (uint64_t) directions / 2);
    }
    return kept;
}

/* Lists a superset of the convex hull of what is covered. */
static size_t
find_outermost(const McShape *shape, const McGrid *grid, const McSite *site, const McScan *scan,
               Member *members)
{
    const McLevel *exact = &grid->exact;
    McChart chart = mc_chart_of_site(shape, site);
    float margin = 2 * chart.band + 3 * (float) shape->spread;
    size_t count = 0;

    for (size_t i = 0; i < scan->count; i++)
    {
        const McBlock *block = &scan->blocks[i];
        float low[3];

        for (int axis = 0; axis < 3; axis++)
            low[axis] =
                (float) ((double) grid->cells.addresses[block->cell].at[axis] - site->at[axis]);
        for (uint64_t bits = block->inside; bits; bits &= bits - 1)
        {
            uint32_t point = block->first + (uint32_t) __builtin_ctzll(bits);
            Member member = {low[0] + exact->at[0][point], low[1] + exact->at[1][point], point};

            if (exact->at[2])
            {
                double at[3] = {member.u, member.v, low[2] + exact->at[2][point]};

                member.u = (float) mc_dot(at, chart.across[0]);
                member.v = (float) mc_dot(at, chart.across[1]);
            }
            members[count++] = member;
        }
        mc_work(shape->context, 100);
    }
    count = drop_inner(shape->context, members, count, FIRST_DIRECTIONS, margin);
    return drop_inner(shape->context, members, count, MOST_DIRECTIONS, margin);
}

/* Returns false, and leaves the site, if the move would lose a point. */
static bool
move_to_middle(const McShape *shape, McGrid *grid, McSite *site, const McScan *scan)
{
    Member *members = MC_NEW(shape->context, Member, mc_scan_size(scan));
    size_t count = find_outermost(shape, grid, site, scan, members), held = 0;
    Rim rim = {0};

    for (size_t i = 0; i < count; i++)
        add_to_rim(shape, &rim, mc_grid_row(grid, members[i].point));
    sort_rim(shape->context, &rim);

    McVertex center = shape->geometry->fit(shape, rim.vertices, rim.count, site->center);

    while (held < count &&
           mc_shape_covers(shape, center, mc_grid_row(grid, members[held].point), MC_INSIDE))
        held++;
    if (held == count)
        *site = mc_shape_site(shape, center);
    mc_release(shape->context, members);
    mc_release(shape->context, rim.vertices);
    return held == count;
}

void
mc_center(const McShape *shape, McGrid *grid, McSite *site, McScan *scan)
{
    McRule rule = {.sense = MC_INSIDE, .sleeping = true};
    size_t covered = 0;

    for (int move = 0; move < MOVES_MOST; move++)
    {
        mc_scan(shape, grid, &grid->exact, site, rule, scan);
        if (site->candidate >= 0 || move + 1 == MOVES_MOST || mc_scan_size(scan) <= covered)
            break;
        covered = mc_scan_size(scan);
        if (!move_to_middle(shape, grid, site, scan))
            break;
    }
}

McOutline
mc_outline(const McShape *shape, McGrid *grid, const McSite *site, McScan *scan)
{
    McRule rule = {
        .sense = MC_INSIDE, .skin = 2 * mc_shape_band(shape, site->center), .sleeping = true};
    Rim rim = {0};

    if (site->candidate < 0)
    {
        mc_scan(shape, grid, &grid->exact, site, rule, scan);
        MC_EACH_POINT (point, scan, block->inside & block->near)
            add_to_rim(shape, &rim, mc_grid_row(grid, point));
        sort_rim(shape->context, &rim);
    }

    McOutline outline = shape->geometry->outline(shape, site->center, rim.vertices, rim.count);

    mc_release(shape->context, rim.vertices);
    return outline;
}
