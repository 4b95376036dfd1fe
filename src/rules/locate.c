/*
 * locate.c
 *    Counting crossings. A chain whose ball is clear of the place crosses as its chord does.
 */
#include "rules/locate.h"

#include "shapes/projection.h"

/* Bounds the rounding of a cross product, as a part of its two terms. */
#define CROSS_ROUNDING (4 * DBL_EPSILON)

/* In radians: the rounding of a unit vector. */
#define ANGLE_ROUNDING (16 * DBL_EPSILON)

typedef enum Manner
{
    CAUTIOUS,
    ROUNDED, /* as PostGIS decides */
    BLURRED, /* as PostgreSQL does */
    EXACT
} Manner;

typedef struct Probe
{
    const McArea *area;
    Manner manner;
    double at[3], radius;
    McVertex reach;
    double normal[3]; /* on the Earth: of the way to the mark */
    int64_t winding;  /* of the present ring */
    bool near;
    McEdgeList *list;
    size_t most;
} Probe;

/* `ahead` is positive if the edge meets the level of the place to its right. */
static void
count_crossing(Probe *probe, bool starts_above, bool ends_above, double ahead)
{
    probe->winding += ahead > 0 ? ends_above - starts_above : 0;
}

/* These three count an edge's crossing, and return whether it is near. */
static bool
pass_in_plane(Probe *probe, const double a[3], const double b[3])
{
    double x = probe->at[0], y = probe->at[1];
    double left = (b[0] - a[0]) * (y - a[1]), right = (x - a[0]) * (b[1] - a[1]);
    double side = left - right, before = MC_MIN(a[0], b[0]) - x, past = x - MC_MAX(a[0], b[0]);
    McVertex reach = probe->reach;

    /* Beyond the edge's ends nothing is near, so the cross product's rounding must not decide. */
    count_crossing(probe, a[1] > y, b[1] > y,
                   before > 0 ? 1
                   : past > 0 ? -1
                   : b[1] > y ? side
                              : -side);
    if (before > reach.x || past > reach.x || MC_MIN(a[1], b[1]) - y > reach.y ||
        y - MC_MAX(a[1], b[1]) > reach.y)
        return false;
    if (probe->manner == CAUTIOUS)
        return fabs(side) <= reach.x * fabs(b[1] - a[1]) + reach.y * fabs(b[0] - a[0]) +
                                 CROSS_ROUNDING * (fabs(left) + fabs(right));
    return probe->manner == EXACT ? left == 0 && right == 0 : side == 0;
}

/* Decides as `point <@ polygon` does, which measures from the place and blurs each comparison. */
static bool
pass_blurred(Probe *probe, const double from[3], const double to[3])
{
    double fuzz = probe->area->fuzz, ahead;
    McVertex a = {from[0] - probe->at[0], from[1] - probe->at[1]};
    McVertex b = {to[0] - probe->at[0], to[1] - probe->at[1]};
    bool starts_level = fabs(a.y) <= fuzz, ends_level = fabs(b.y) <= fuzz;

    if (starts_level && ends_level)
        return MC_MIN(a.x, b.x) <= fuzz && MC_MAX(a.x, b.x) >= -fuzz;
    if (starts_level || ends_level)
        ahead = starts_level ? a.x : b.x;
    else if ((a.y > 0) == (b.y > 0) || (a.x <= fuzz && b.x < -fuzz))
        return false;
    else if (a.x > fuzz && b.x >= -fuzz)
        ahead = INFINITY;
    else
        ahead = ((b.y - a.y) * b.x - (b.x - a.x) * b.y) * (b.y > 0 ? 1 : -1);
    count_crossing(probe, a.y > fuzz, b.y > fuzz, ahead);
    return fabs(ahead) <= fuzz;
}

static bool
pass_on_earth(Probe *probe, const double a[3], const double b[3])
{
    double over_a = mc_dot(a, probe->normal), over_b = mc_dot(b, probe->normal);
    double along[3], pole[3], turn[3], reach = probe->radius;

    if ((over_a > 0) != (over_b > 0))
    {
        for (int axis = 0; axis < 3; axis++)
            along[axis] = a[axis] * fabs(over_b) + b[axis] * fabs(over_a);
        mc_cross(probe->at, along, turn);
        mc_cross(along, MC_AREA_MARK, pole);
        probe->winding ^= mc_dot(turn, probe->normal) > 0 && mc_dot(pole, probe->normal) > 0;
    }
    for (int axis = 0; axis < 3; axis++)
        along[axis] = b[axis] - a[axis];

    double length = sqrt(mc_dot(along, along));

    if (sqrt(mc_square_between(probe->at, a)) > (length + reach) * (1 + 1e-12))
        return false;
    mc_cross(a, along, pole);

    /* Near the great circle, and not beyond either end. */
    double allowed = reach * sqrt(mc_dot(pole, pole));

    mc_cross(pole, a, turn);
    mc_cross(b, pole, along);
    return fabs(mc_dot(probe->at, pole)) <= allowed && mc_dot(probe->at, turn) >= -allowed &&
           mc_dot(probe->at, along) >= -allowed;
}

static bool
pass(Probe *probe, uint32_t from, uint32_t to)
{
    const McArea *area = probe->area;

    mc_work(area->context, area->on_earth ? 25 : 10);
    return (area->on_earth ? pass_on_earth
            : probe->manner == BLURRED
                ? pass_blurred
                : pass_in_plane)(probe, area->vertices[from], area->vertices[to]);
}

static bool
is_clear_of(const McBranch *branch, const double at[3], double radius)
{
    return mc_square_between(branch->at, at) >
           (branch->radius + radius) * (branch->radius + radius);
}

/* An edge's blur may fill its bounding box, which sticks out of a ball that holds the edge. */
static bool
misses(const Probe *probe, const McBranch *branch)
{
    return is_clear_of(branch, probe->at,
                       probe->manner == BLURRED ? 2 * probe->area->fuzz + branch->radius / 2
                                                : probe->radius);
}

static bool
is_finished(const Probe *probe)
{
    return probe->list ? probe->list->count > probe->most : probe->near;
}

static void
follow(Probe *probe, const McBranch *chain)
{
    const McArea *area = probe->area;
    McEdgeList *list = probe->list;

    if (misses(probe, chain) &&
        (!area->on_earth || is_clear_of(chain, MC_AREA_MARK, ANGLE_ROUNDING)))
        (void) pass(probe, chain->first, chain->last);
    else if (chain->children[0] != MC_NONE)
        for (int half = 0; half < 2 && !is_finished(probe); half++)
            follow(probe, &area->branches[chain->children[half]]);
    else
        for (uint32_t edge = chain->first; edge < chain->last; edge++)
        {
            bool near = pass(probe, edge, edge + 1);

            probe->near |= near;
            if (!near || !list)
                continue;
            MC_RESERVE(area->context, list->starts, list->capacity, list->count + 1);
            list->starts[list->count++] = edge;
        }
}

/* The rings of a group are a union, and a ring's holes are taken from it. */
static McSide
side_of(Probe *probe, uint32_t number)
{
    const McBranch *branch = number == MC_NONE ? NULL : &probe->area->branches[number];

    mc_work(probe->area->context, 8);
    if (!branch || misses(probe, branch) || (probe->list && is_finished(probe)))
        return MC_BEYOND;
    if (branch->kind == MC_RINGS)
    {
        McSide first = side_of(probe, branch->children[0]);
        McSide second = first == MC_WITHIN ? first : side_of(probe, branch->children[1]);

        return MC_MAX(first, second);
    }
    probe->winding = branch->holds_mark;
    probe->near = false;
    follow(probe, &probe->area->branches[branch->children[0]]);

    McSide own = probe->near ? MC_BORDER : probe->winding ? MC_WITHIN : MC_BEYOND;
    McSide left = own == MC_BEYOND ? own : MC_WITHIN - side_of(probe, branch->children[1]);

    return MC_MIN(own, left);
}

static Probe
probe_of(const McArea *area, McVertex place, McVertex reach, Manner manner)
{
    Probe probe = {.area = area, .manner = manner, .reach = reach};

    mc_area_lift(area, place, probe.at);
    probe.radius = area->on_earth ? reach.x + ANGLE_ROUNDING : reach.x + reach.y;
    if (area->on_earth)
        mc_cross(probe.at, MC_AREA_MARK, probe.normal);
    return probe;
}

McSide
mc_locate(const McArea *area, McVertex place, McVertex reach)
{
    Probe probe = probe_of(area, place, reach, CAUTIOUS);

    return side_of(&probe, area->root);
}

McSide
mc_locate_as_caller(const McArea *area, McVertex place)
{
    Probe probe = probe_of(area, place, (McVertex){0, 0}, area->fuzz > 0 ? BLURRED : ROUNDED);

    return side_of(&probe, area->root);
}

bool
mc_is_on_border(const McArea *area, McVertex place)
{
    Probe probe = probe_of(area, place, (McVertex){0, 0}, EXACT);

    return side_of(&probe, area->root) == MC_BORDER;
}

void
mc_list_edges(const McArea *area, McVertex place, McVertex reach, size_t most, McEdgeList *list)
{
    Probe probe = probe_of(area, place, reach, CAUTIOUS);

    probe.list = list;
    probe.most = most;
    (void) side_of(&probe, area->root);
}
