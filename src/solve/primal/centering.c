/*
 * centering.c
 *    Moves a free shape to where its points have the widest margin, which may bring in more points.
 *
 * Only the outermost covered points decide that. A point that has others in all four quadrants
 * around it is inside their hull, so two passes in single precision leave few to be fitted in the
 * user's coordinates. In a dense cell whole blocks of points are dropped at once.
 */
#include "solve/primal/centering.h"

#include "oracle/outline.h"
#include "shapes/geodesic.h"
#include "shapes/projection.h"
#include "solve/primal/pushing.h"
#include "solve/primal/room.h"

/* A fit that loses merged points is repeated with their far sides, up to this often. */
#define FITS_MOST 8

/* The steps towards a forbidden centre: half of the way, and then each a quarter of the last. */
#define APPROACHES 8

/* Room is sought at once for a shape that has no more outermost points than this. */
#define FEW_ROWS 8

/* The quadrants are told apart by vertical strips, with about so many members in each. */
#define MEMBERS_A_STRIP 8
#define STRIPS_MOST 1024

/* A covered point in the site's projection, which may stand for its whole block. */
typedef struct Member
{
    float u, v;
    float radius;    /* around it, that holds all that it stands for */
    uint32_t number; /* of the block, or of the point */
} Member;

/* The range of v among some members. */
typedef struct Span
{
    float low, high;
} Span;

static inline Span
joined(Span a, Span b)
{
    return (Span){MC_MIN(a.low, b.low), MC_MAX(a.high, b.high)};
}

/* The first and the last strip stay empty, and take all that is beyond the others. */
static inline size_t
strip_of(float u, float first, float scale, size_t strips)
{
    float strip = (u - first) * scale + 1;

    return (size_t) MC_MIN(MC_MAX(strip, 0), (float) (strips + 1));
}

/* Drops the members that have others above and below them, both to the left and to the right. */
static size_t
drop_inner(McContext *context, Member *members, size_t count)
{
    size_t strips = MC_MIN(count / MEMBERS_A_STRIP, STRIPS_MOST), kept = 0;
    Span own[STRIPS_MOST + 2], left[STRIPS_MOST + 2], right[STRIPS_MOST + 2];
    Span across = {INFINITY, -INFINITY};

    if (strips < 4 || !mc_uses(context, MC_HULL_FILTER))
        return count;
    for (size_t strip = 0; strip < strips + 2; strip++)
        own[strip] = left[strip] = right[strip] = across;
    for (size_t i = 0; i < count; i++)
        across = joined(across, (Span){members[i].u, members[i].u});

    float scale = ((float) strips - 0.5F) / (across.high - across.low + FLT_EPSILON);

    for (size_t i = 0; i < count; i++)
    {
        Span *span = &own[strip_of(members[i].u, across.low, scale, strips)];

        *span = joined(*span, (Span){members[i].v, members[i].v});
        mc_work_at(context, i, 2);
    }
    for (size_t strip = 1; strip < strips + 2; strip++)
    {
        left[strip] = joined(left[strip - 1], own[strip - 1]);
        right[strips + 1 - strip] = joined(right[strips + 2 - strip], own[strips + 2 - strip]);
    }
    for (size_t i = 0; i < count; i++)
    {
        Member member = members[i];
        Span before = left[strip_of(member.u - member.radius, across.low, scale, strips)];
        Span after = right[strip_of(member.u + member.radius, across.low, scale, strips)];

        members[kept] = member;
        kept += (member.v + member.radius >= MC_MIN(before.high, after.high)) |
                (member.v - member.radius <= MC_MAX(before.low, after.low));
        mc_work_at(context, i, 3);
    }
    return kept;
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

/* A shape that holds these rows holds all the scan's. The caller releases them. */
static uint32_t *
outermost_rows(const McShape *shape, const McGrid *grid, const McSite *site, const McScan *scan,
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

    block_count = drop_inner(context, blocks, block_count);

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
    *count = drop_inner(context, members, total);

    uint32_t *rows = MC_NEW(context, uint32_t, *count);

    for (size_t i = 0; i < *count; i++)
        rows[i] = mc_grid_row(grid, members[i].number);
    mc_release(context, members);
    return rows;
}

/* A place in the plane, moved by so many cells along the frame's axes. */
static McVertex
moved_by(const McFrame *frame, McVertex place, double u, double v)
{
    McVertex move = mc_frame_unmap(frame, (double[3]){u, v, 0});

    return (McVertex){place.x + move.x, place.y + move.y};
}

/*
 * The search takes a merged point for a disc, or a box along the frame's axes, around its extent.
 * Adds what of that lies farthest from a centre.
 */
static void
add_far_side(const McShape *shape, McRim *rim, size_t row, McVertex center)
{
    const McFrame *frame = &shape->frame;
    McVertex middle = {shape->view->points[row].x, shape->view->points[row].y};
    McVertex spread = mc_frame_spread(frame, shape->view, row);

    MC_RESERVE(shape->context, rim->vertices, rim->capacity, rim->count + 4);
    mc_work(shape->context, frame->dimensions == 3 ? 800 : 50);
    if (frame->dimensions == 3)
    {
        McSpheroid earth = {shape->template.equatorial_radius, shape->template.polar_radius};
        double azimuth, distance = mc_geodesic_distance(earth, center, middle, &azimuth);

        rim->vertices[rim->count++] =
            mc_geodesic_travel(earth, center, azimuth, distance + spread.x * frame->side);
    }
    else if (frame->round)
    {
        double away = atan2(middle.y - center.y, middle.x - center.x);

        rim->vertices[rim->count++] =
            moved_by(frame, middle, spread.x * cos(away), spread.y * sin(away));
    }
    else
        for (int corner = 0; corner < 4; corner++)
            rim->vertices[rim->count++] = moved_by(frame, middle, corner & 1 ? spread.x : -spread.x,
                                                   corner & 2 ? spread.y : -spread.y);
}

/* Moves the site to the middle of some rows of its scan. Returns whether it holds them there. */
static bool
fit(const McProblem *problem, const McScan *scan, const uint32_t *rows, size_t count, McSite *site)
{
    const McShape *shape = problem->oracle->shape;
    McVertex center = site->center;
    McRim rim = {0};
    bool held = false;

    for (size_t i = 0; i < count; i++)
        mc_rim_add(shape, &rim, rows[i]);
    for (int fits = 0; !held && fits < (shape->view->extents ? FITS_MOST : 1); fits++)
    {
        mc_rim_sort(problem->grid, scan, &rim);
        center = shape->geometry->fit(shape, rim.vertices, rim.count, site->center);
        held = true;
        for (size_t i = 0; i < count; i++)
        {
            if (mc_shape_claims(shape, center, rows[i], MC_INSIDE, problem->oracle->lines))
                continue;
            held = false;
            add_far_side(shape, &rim, rows[i], center);
        }
    }
    *site = mc_shape_site(shape, center);
    mc_release(shape->context, rim.vertices);
    return held;
}

/* Where the rules forbid the best centre: an allowed one that still holds the rows. */
static bool
ease(const McOracle *oracle, McMovable *shape, const McSite *best, const McSiteIndex *others)
{
    McSite start = shape->site;

    shape->site = *best;
    if (shape->count <= FEW_ROWS && mc_find_room(oracle, shape, 1, others))
        return true;
    for (int step = 0; step < APPROACHES; step++)
    {
        shape->site = mc_site_between(oracle->shape, &start, best->center, ldexp(0.5, -2 * step));
        if (mc_rules_admit(oracle->allowed.rules, &shape->site, others) && mc_holds(oracle, shape))
            return true;
    }
    shape->site = start;
    return mc_find_room(oracle, shape, 1, others);
}

bool
mc_center(const McProblem *problem, McSite *site, const McScan *scan, const McSiteIndex *others)
{
    McRules *rules = problem->oracle->allowed.rules;
    size_t count;
    uint32_t *rows = outermost_rows(problem->oracle->shape, problem->grid, site, scan, &count);
    McMovable shape = {*site, rows, count, false};
    McSite best = *site;
    bool moved = fit(problem, scan, rows, count, &best);

    if (moved && mc_rules_admit(rules, &best, others))
        shape.site = best;
    else if (moved)
        moved = ease(problem->oracle, &shape, &best, others);
    mc_release(problem->context, rows);
    if (moved)
        *site = shape.site;
    else if (mc_rules_have_regions(rules) &&
             !mc_region_rule_admits(&rules->regions, site->center, false))
        return mc_push_into_regions(&rules->regions, site);
    return moved;
}
