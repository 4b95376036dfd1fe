/*
 * outermost.c
 *    A polygon of some covered points holds most of the others, which then decide nothing.
 *
 * It is drawn in single precision, so that only the few that are left need be read in the user's
 * coordinates.
 */
#include "solve/primal/outermost.h"

#include "shapes/projection.h"

/* Of evenly spread points in a circle, under a hundredth lie outside a polygon of so many sides. */
#define HULL_DIRECTIONS 32

/* A box's sides fill one vector, and testing them takes an eighth of the time. */
#define FEW_SIDES 4

/* The polygon's corners are sought among about this many members. */
#define HULL_SAMPLE 1024

/* A covered point in the site's projection, which may stand for its whole block. */
typedef struct Member
{
    float u, v;
    float radius;    /* around it, that holds all that it stands for */
    uint32_t number; /* of the block, or of the point */
} Member;

/* Directions that would be evenly spread if the members were stretched to be round. */
static void
choose_directions(const Member *members, size_t count, float *x, float *y)
{
    double uu = 0, uv = 0, vv = 0;

    for (size_t i = 0; i < count; i += 1 + count / HULL_SAMPLE)
    {
        double u = members[i].u - members[count / 2].u, v = members[i].v - members[count / 2].v;

        uu += u * u;
        uv += u * v;
        vv += v * v;
    }

    /* The inverse root of the matrix of moments, but for a factor. */
    double root = sqrt(fmax(uu * vv - uv * uv, 0)) + 1e-6 * (uu + vv), sine = 0, cosine = 1;
    const double turn_sine = sin(360 * MC_RADIANS / HULL_DIRECTIONS),
                 turn_cosine = cos(360 * MC_RADIANS / HULL_DIRECTIONS);

    for (int k = 0; k < HULL_DIRECTIONS; k++)
    {
        double next = cosine * turn_cosine - sine * turn_sine;

        x[k] = (float) ((vv + root) * cosine - uv * sine);
        y[k] = (float) ((uu + root) * sine - uv * cosine);
        sine = sine * turn_cosine + cosine * turn_sine;
        cosine = next;
    }
}

/* Drops the members in a disc within a polygon, which are far cheaper to test than its sides. */
static size_t
drop_central(McContext *context, Member *members, size_t count, const uint32_t *corners,
             const float *x, const float *y, const float *limits)
{
    float u = 0, v = 0, radius = INFINITY;
    size_t kept = 0;

    for (int k = 0; k < HULL_DIRECTIONS; k++)
    {
        u += members[corners[k]].u / HULL_DIRECTIONS;
        v += members[corners[k]].v / HULL_DIRECTIONS;
    }
    for (int k = 0; k < HULL_DIRECTIONS; k++)
        radius = MC_MIN(radius, limits[k] - x[k] * u - y[k] * v);
    for (size_t i = 0; i < count; i++)
    {
        Member member = members[i];
        float room = radius - member.radius;

        members[kept] = member;
        kept +=
            (member.u - u) * (member.u - u) + (member.v - v) * (member.v - v) >= room * fabsf(room);
        mc_work_at(context, i, 2);
    }
    return kept;
}

/* Keeps the members that reach a limit in one of so many directions. */
static inline __attribute__((always_inline)) size_t
keep_outside(McContext *context, Member *members, size_t count, int directions, const float *x,
             const float *y, const float *limits)
{
    size_t kept = 0;

    for (size_t i = 0; i < count; i++)
    {
        Member member = members[i];
        int outside = 0;

#pragma GCC unroll 1
        for (int k = 0; k < directions; k++)
            outside |= x[k] * member.u + y[k] * member.v + member.radius >= limits[k];
        members[kept] = member;
        kept += (size_t) outside;
        mc_work_at(context, i, (uint64_t) directions / 4);
    }
    return kept;
}

/* A shape with straight sides is held in place by what is nearest to each. */
static size_t
keep_nearest_to_sides(const McShape *shape, Member *members, size_t count)
{
    float x[FEW_SIDES], y[FEW_SIDES], limits[FEW_SIDES];

    for (size_t k = 0; k < FEW_SIDES; k++)
    {
        x[k] = (float) -shape->sides[k % shape->side_count].x;
        y[k] = (float) -shape->sides[k % shape->side_count].y;
        limits[k] = -INFINITY;
    }
    for (size_t i = 0; i < count; i++)
    {
#pragma GCC unroll 1
        for (int k = 0; k < FEW_SIDES; k++)
            limits[k] = MC_MAX(x[k] * members[i].u + y[k] * members[i].v, limits[k]);
        mc_work_at(shape->context, i, 1);
    }
    return keep_outside(shape->context, members, count, FEW_SIDES, x, y, limits);
}

/* Drops the members that are wholly inside the polygon of those farthest in each direction. */
static size_t
drop_inner(const McShape *shape, Member *members, size_t count)
{
    McContext *context = shape->context;
    float x[HULL_DIRECTIONS], y[HULL_DIRECTIONS], limits[HULL_DIRECTIONS];
    uint32_t farthest[HULL_DIRECTIONS];
    size_t sides = 0;

    if (count <= HULL_DIRECTIONS || !mc_uses(context, MC_HULL_FILTER))
        return count;
    if (shape->side_count > 0 && shape->side_count <= FEW_SIDES)
        return keep_nearest_to_sides(shape, members, count);
    choose_directions(members, count, x, y);
    for (int k = 0; k < HULL_DIRECTIONS; k++)
    {
        limits[k] = -INFINITY;
        farthest[k] = 0;
    }

    /* Any members make a polygon that is safe to use, so a sample will do. */
    for (size_t i = 0; i < count; i += 1 + count / HULL_SAMPLE)
        for (int k = 0; k < HULL_DIRECTIONS; k++)
        {
            float along = x[k] * members[i].u + y[k] * members[i].v;
            uint32_t better = -(uint32_t) (along > limits[k]);

            farthest[k] = (better & (uint32_t) i) | (~better & farthest[k]);
            limits[k] = MC_MAX(along, limits[k]);
        }
    for (int k = 0; k < HULL_DIRECTIONS; k++)
    {
        Member from = members[farthest[k]], to = members[farthest[(k + 1) % HULL_DIRECTIONS]];
        float length = sqrtf((to.u - from.u) * (to.u - from.u) + (to.v - from.v) * (to.v - from.v));

        sides += length > 0;
        x[k] = length > 0 ? (to.v - from.v) / length : 0;
        y[k] = length > 0 ? (from.u - to.u) / length : 0;
        limits[k] = length > 0 ? x[k] * from.u + y[k] * from.v : INFINITY;
    }
    if (sides < 3)
        return count;
    count = drop_central(context, members, count, farthest, x, y, limits);
    return keep_outside(context, members, count, HULL_DIRECTIONS, x, y, limits);
}

static inline Member
member_of(const McGrid *grid, const McProjection *projection, uint32_t cell, uint32_t point,
          float radius)
{
    const McLevel *exact = &grid->exact;
    const int64_t *corner = grid->cells.addresses[cell].at;
    double at[3] = {(double) corner[0] - projection->anchor[0] + exact->at[0][point],
                    (double) corner[1] - projection->anchor[1] + exact->at[1][point], 0};

    if (!exact->at[2])
        return (Member){(float) at[0], (float) at[1], radius, point};
    at[2] = (double) corner[2] - projection->anchor[2] + exact->at[2][point];
    return (Member){(float) mc_dot(at, projection->across[0]),
                    (float) mc_dot(at, projection->across[1]), radius, point};
}

/* How far a block's points are from its middle one; INFINITY unless it is full and measured. */
static float
radius_of(const McGrid *grid, const McBlock *block)
{
    const McLevel *blocks = grid->exact.blocks;

    if (!blocks || block->cell >= grid->active || block->inside != UINT64_MAX)
        return INFINITY;

    size_t own =
        blocks->starts[block->cell] + (block->first - grid->exact.starts[block->cell]) / 64;
    float square = 0;

    for (int axis = 0; axis < 3 && blocks->at[axis]; axis++)
    {
        float away = fabsf(blocks->at[axis][own] - grid->exact.at[axis][block->first + 32]) +
                     blocks->spread[axis & 1][own];

        square += away * away;
    }
    return sqrtf(square);
}

/* Whole blocks are dropped first, and then points. */
uint32_t *
mc_outermost_rows(const McShape *shape, const McGrid *grid, const McSite *site, const McScan *scan,
                  size_t *count)
{
    McContext *context = shape->context;
    McProjection projection = mc_projection_of_site(shape, site);
    float margin = 2 * projection.band + 3 * (float) shape->spread;
    Member *blocks = MC_NEW(context, Member, scan->count);

    size_t block_count = 0, total = 0;

    for (uint32_t i = 0; i < scan->count; i++)
    {
        const McBlock *block = &scan->blocks[i];

        if (!block->inside)
            continue;

        uint32_t point =
            block->first +
            (block->inside == UINT64_MAX ? 32 : (uint32_t) __builtin_ctzll(block->inside));

        blocks[block_count] =
            member_of(grid, &projection, block->cell, point, margin + radius_of(grid, block));
        blocks[block_count++].number = i;
        mc_work(context, 50);
    }

    block_count = drop_inner(shape, blocks, block_count);

    Member *members = MC_NEW(context, Member, 64 * block_count);

    for (size_t i = 0; i < block_count; i++)
    {
        const McBlock *block = &scan->blocks[blocks[i].number];

        for (uint64_t bits = block->inside; bits; bits &= bits - 1)
            members[total++] = member_of(grid, &projection, block->cell,
                                         block->first + (uint32_t) __builtin_ctzll(bits), margin);
        mc_work(context, 100);
    }
    mc_release(context, blocks);

    /* Each round samples nearer the hull, and so draws a tighter polygon. */
    for (*count = drop_inner(shape, members, total);
         *count > HULL_SAMPLE / 4 && 2 * *count < total;)
    {
        total = *count;
        *count = drop_inner(shape, members, total);
    }

    uint32_t *rows = MC_NEW(context, uint32_t, *count);

    for (size_t i = 0; i < *count; i++)
        rows[i] = mc_grid_row(grid, members[i].number);
    mc_release(context, members);
    return rows;
}
