/*
 * clique.c
 *    The strips come from a shape's own sides if it has few, and otherwise from a polygon that is
 *    inscribed in the offsets that clash.
 */
#include "rules/clique.h"

/* Takes a strip well inside what mc_spacing_clash() leaves to rounding. */
#define STRIP_SAFETY (1 - 1e-6)

/* In cells. A narrower strip is always safe, and this keeps sums of widths finite. */
#define HALF_MOST 1e18

/* On the Earth: a set of some diameter lies within 0.58 times that of its middle (Jung). */
#define RADIUS_A_DIAMETER 0.62

/* A tile is cut into at most so many cliques along each axis. */
#define PIECES_MOST 8

_Static_assert(MC_STRIPS == 16, "depths_in_strips() takes them four by four");

static void
add_strip(McStrips *strips, McVertex normal, double width)
{
    double length = hypot(normal.x, normal.y);

    strips->x[strips->count] = normal.x / length;
    strips->y[strips->count] = normal.y / length;
    strips->half[strips->count++] = fmin(width / length / 2 * STRIP_SAFETY, HALF_MOST);
}

/* A normal in the user's coordinates, as one in cells that gives the same products. */
static McVertex
normal_in_cells(const McFrame *frame, McVertex normal)
{
    return (McVertex){normal.x * frame->backward[0][0] + normal.y * frame->backward[1][0],
                      normal.x * frame->backward[0][1] + normal.y * frame->backward[1][1]};
}

static McVertex
direction_of(double step)
{
    double angle = 180 * MC_RADIANS * step / MC_STRIPS;

    return (McVertex){cos(angle), sin(angle)};
}

/* The regular polygon in a circle. With no frame, the distance is in cells already. */
static void
add_strips_of_distance(McStrips *strips, const McFrame *frame, double distance)
{
    for (int i = 0; i < MC_STRIPS; i++)
        add_strip(strips, frame ? normal_in_cells(frame, direction_of(i)) : direction_of(i),
                  distance * direction_of(0.5).x);
}

/* In cells: the offset in this direction at which two shapes just touch. */
static McVertex
touching_offset(const McSpacing *spacing, McVertex direction)
{
    double length = INFINITY;

    for (const McSlab *slab = spacing->slabs; slab < spacing->slabs + spacing->slab_count; slab++)
    {
        McVertex normal = normal_in_cells(&spacing->shape->frame, slab->normal);
        double rate = fabs(normal.x * direction.x + normal.y * direction.y);

        length = rate > 0 ? fmin(length, slab->width / rate) : length;
    }
    return (McVertex){length * direction.x, length * direction.y};
}

static void
add_strips_of_overlap(McStrips *strips, const McSpacing *spacing)
{
    for (size_t i = 0; spacing->slab_count <= MC_STRIPS && i < spacing->slab_count; i++)
        add_strip(strips, normal_in_cells(&spacing->shape->frame, spacing->slabs[i].normal),
                  spacing->slabs[i].width);
    for (int i = 0; spacing->slab_count > MC_STRIPS && i < MC_STRIPS; i++)
    {
        McVertex a = touching_offset(spacing, direction_of(i));
        McVertex b = touching_offset(spacing, direction_of(i + 1));

        add_strip(strips, (McVertex){b.y - a.y, a.x - b.x}, a.x * b.y - a.y * b.x);
    }
}

/*
 * The strips lie in a plane at the anchor, in which a chord looks shorter by the cosine of its
 * tilt. That is at most the turn of the surface within the radius, plus what the flattening adds.
 */
static void
add_strips_on_earth(McStrips *strips, const McSpacing *spacing)
{
    const McFrame *frame = &spacing->shape->frame;
    double curvature = frame->equatorial / frame->polar / frame->polar;
    double chord = fmax(spacing->chords[0], 0);

    strips->radius = fmin(RADIUS_A_DIAMETER * chord, RADIUS_A_DIAMETER / curvature);

    double tilt = 1.05 * strips->radius * curvature + 2 * (frame->equatorial / frame->polar - 1);

    add_strips_of_distance(strips, NULL, chord * cos(tilt));
}

static McStrips
completed(McStrips strips)
{
    strips.narrowest = strips.count > 0 ? INFINITY : 0;
    for (size_t i = 0; i < strips.count; i++)
        strips.narrowest = fmin(strips.narrowest, strips.half[i]);
    for (size_t i = strips.count; i < MC_STRIPS; i++)
        strips.half[i] = INFINITY;
    return strips;
}

/* Under both rules the offsets that clash are not convex, so the wider rule is used alone. */
McStrips
mc_strips_of(const McSpacing *spacing)
{
    McStrips apart = {.spacing = spacing, .radius = INFINITY}, parted = apart;

    if (spacing->shape->frame.dimensions == 3)
        add_strips_on_earth(&apart, spacing);
    else
        add_strips_of_distance(&apart, &spacing->shape->frame, spacing->distance);
    add_strips_of_overlap(&parted, spacing);
    mc_work(spacing->shape->context, 1000 + 200 * spacing->slab_count);
    apart = completed(apart);
    parted = completed(parted);
    return parted.narrowest > 0.9 * apart.narrowest ? parted : apart;
}

McClique
mc_clique_around(const McStrips *strips, McVertex center)
{
    const McShape *shape = strips->spacing->shape;
    McClique clique = {.anchor = mc_shape_site(shape, center), .across = {{1, 0, 0}, {0, 1, 0}}};

    if (shape->frame.dimensions == 3)
        memcpy(clique.across, mc_projection_of_site(shape, &clique.anchor).across,
               sizeof clique.across);
    mc_work(shape->context, shape->frame.dimensions == 3 ? 200 : 30);
    return clique;
}

void
mc_clique_measure(const McStrips *strips, const McClique *clique, const double at[3],
                  double across[MC_STRIPS])
{
    const double *anchor = clique->anchor.at;
    double offset[3] = {at[0] - anchor[0], at[1] - anchor[1], at[2] - anchor[2]};
    double u = mc_dot(offset, clique->across[0]), v = mc_dot(offset, clique->across[1]);

    for (size_t i = 0; i < MC_STRIPS; i++)
        across[i] = strips->x[i] * u + strips->y[i] * v;
}

static double
depth_in_ball(const McStrips *strips, const McClique *clique, const double at[3])
{
    return isinf(strips->radius) ? INFINITY
                                 : strips->radius - sqrt(mc_square_between(at, clique->anchor.at));
}

/* Writes a place's depth in each strip, and returns the least, or that in the ball. */
static inline double
depths_in_strips(const McStrips *strips, const McClique *clique, const double at[3],
                 double depths[MC_STRIPS])
{
    double least[4];

    mc_clique_measure(strips, clique, at, depths);
    for (size_t i = 0; i < MC_STRIPS; i++)
        depths[i] = strips->half[i] - fabs(depths[i] - clique->middles[i]);
    for (size_t i = 0; i < 4; i++)
        least[i] = MC_MIN(MC_MIN(depths[i], depths[i + 4]), MC_MIN(depths[i + 8], depths[i + 12]));

    double ball = depth_in_ball(strips, clique, at);

    mc_work(strips->spacing->shape->context, 20);
    return MC_MIN(MC_MIN(MC_MIN(least[0], least[1]), MC_MIN(least[2], least[3])), ball);
}

double
mc_clique_depth(const McStrips *strips, const McClique *clique, const double at[3])
{
    double depths[MC_STRIPS];

    return depths_in_strips(strips, clique, at, depths);
}

/* A strip is skipped if it is so far from the middle that it can be nearest to no place. */
void
mc_clique_depths(const McStrips *strips, const McClique *clique, const McPlaces *places,
                 double depths[MC_LANES])
{
    const double *anchor = clique->anchor.at;
    double own[MC_STRIPS], u[MC_LANES], v[MC_LANES];
    double middle = depths_in_strips(strips, clique, places->middle, own);

    for (int lane = 0; lane < MC_LANES; lane++)
    {
        double offset[3] = {places->at[0][lane] - anchor[0], places->at[1][lane] - anchor[1],
                            places->at[2][lane] - anchor[2]};

        u[lane] = mc_dot(offset, clique->across[0]);
        v[lane] = mc_dot(offset, clique->across[1]);
        depths[lane] = mc_dot(offset, offset);
    }
    for (int lane = 0; lane < MC_LANES; lane++)
        depths[lane] = isinf(strips->radius) ? INFINITY : strips->radius - sqrt(depths[lane]);
    for (size_t i = 0; i < strips->count; i++)
    {
        double x = strips->x[i], y = strips->y[i], half = strips->half[i], at = clique->middles[i];

        if (own[i] > middle + 2 * places->spread)
            continue;
        for (int lane = 0; lane < MC_LANES; lane++)
        {
            double depth = half - fabs(x * u[lane] + y * v[lane] - at);

            depths[lane] = MC_MIN(depths[lane], depth);
        }
        mc_work(strips->spacing->shape->context, 10);
    }
    mc_work(strips->spacing->shape->context, 60);
}

/* Rounding can put a centre outside its tile, though never by a quarter of one. */
size_t
mc_centers_a_tile(const McSpacing *spacing)
{
    int dimensions = spacing->shape->frame.dimensions;

    for (int pieces = 1; pieces <= PIECES_MOST; pieces++)
        if (mc_spacing_judge(spacing, (double[3]){0, 0, 0}, 1.5 / pieces * sqrt(dimensions)) ==
            MC_BEYOND)
            return (size_t) pow(pieces, dimensions);
    return 0;
}
