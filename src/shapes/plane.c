/*
 * plane.c
 *    Frames, straight sides and smallest enclosing circles.
 */
#include "shapes/plane.h"

/* Each round widens the circle, and a handful is the rule; the cap guards against rounding. */
#define ENCLOSING_ROUNDS 200

void
mc_plane_frame(McShape *shape, McVertex along, double length, double breadth)
{
    length *= shape->zoom;
    breadth *= shape->zoom;
    shape->frame = (McFrame){
        .dimensions = 2,
        .forward = {{along.x / length, along.y / length}, {-along.y / breadth, along.x / breadth}},
        .backward = {{along.x * length, -along.y * breadth},
                     {along.y * length, along.x * breadth}}};
    shape->radius = 0.5 / shape->zoom;
}

McVertex
mc_plane_offset(const McShape *shape, const McProjection *projection, McSquare square, size_t row)
{
    const McPoint *point = &shape->view->points[row];
    double at[3];

    /* Subtracting first loses nothing, however far out both are. */
    mc_frame_map(&shape->frame,
                 (McVertex){point->x - projection->home.x, point->y - projection->home.y}, at);
    return (McVertex){at[0] - square.u, at[1] - square.v};
}

size_t
mc_plane_lines(const McShape *shape, const McProjection *projection, McSquare square, size_t row,
               McPredicate predicate, McLine *lines)
{
    McVertex offset = mc_plane_offset(shape, projection, square, row);
    McVertex spread = mc_frame_spread(&shape->frame, shape->view, row);
    McVertex slack = mc_row_slack(shape, row);

    for (size_t i = 0; i < shape->side_count; i++)
    {
        const McLine *side = &shape->sides[i];

        lines[i] = *side;
        lines[i].slack = side->limit * (side->y == 0 ? slack.x : slack.y);
        lines[i].limit += side->x * offset.x + side->y * offset.y +
                          predicate * (fabs(side->x) * spread.x + fabs(side->y) * spread.y);
    }
    return shape->side_count;
}

/* A circle through two or three points. */
typedef struct Circle
{
    McVertex center;
    double square; /* of the radius */
    McVertex through[3];
} Circle;

static inline double
squared_distance(McVertex a, McVertex b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/*
 * With b = c, the circle whose diameter is ab. Collinear points give a centre that is not finite.
 */
static McVertex
center_through(McVertex a, McVertex b, McVertex c, bool diameter)
{
    if (diameter)
        return (McVertex){(a.x + b.x) / 2, (a.y + b.y) / 2};

    double to_b = squared_distance(a, b), to_c = squared_distance(a, c);
    double twice_area = 2 * ((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));

    if (twice_area == 0)
        return (McVertex){INFINITY, INFINITY};
    return (McVertex){a.x + ((c.y - a.y) * to_b - (b.y - a.y) * to_c) / twice_area,
                      a.y + ((b.x - a.x) * to_c - (c.x - a.x) * to_b) / twice_area};
}

/* The smallest circle around a circle's own points and one that lies outside it. */
static Circle
widen(const Circle *old, McVertex outside)
{
    Circle best = {.square = INFINITY};

    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++)
        {
            Circle trial = {center_through(outside, old->through[i], old->through[j], i == j),
                            0,
                            {outside, old->through[i], old->through[j]}};

            trial.square = squared_distance(trial.center, outside);
            for (int k = 0; k < 3; k++)
                trial.square = fmax(trial.square, squared_distance(trial.center, old->through[k]));
            if (trial.square < best.square)
                best = trial;
        }
    return best;
}

McVertex
mc_plane_enclose(McContext *context, const McVertex *points, size_t count)
{
    McExtent extent = mc_extent_of(points, count);
    McVertex origin = {extent.low_x, extent.low_y};
    double size = fmax(extent.high_x - origin.x, extent.high_y - origin.y);
    int exponent;

    /* A power of two scales exactly, and keeps the cubes below from overflowing. */
    (void) frexp(size, &exponent);

    double scale = ldexp(1, -MC_MAX(exponent, -1000));
    size_t leftmost = 0;

    /* Starting on the hull keeps inner points from changing even the rounding. */
    while (points[leftmost].x != origin.x)
        leftmost++;

    McVertex first = {0, (points[leftmost].y - origin.y) * scale};
    Circle circle = {first, 0, {first, first, first}};

    for (int round = 0; round < ENCLOSING_ROUNDS; round++)
    {
        McVertex farthest = first;
        double most = 0;

        for (size_t i = 0; i < count; i++)
        {
            McVertex point = {(points[i].x - origin.x) * scale, (points[i].y - origin.y) * scale};
            double square = squared_distance(point, circle.center);

            if (square > most)
            {
                most = square;
                farthest = point;
            }
        }
        mc_work(context, 100 + 2 * count);
        if (most <= circle.square * (1 + 1e-14))
            break;
        circle = widen(&circle, farthest);
    }
    return (McVertex){origin.x + circle.center.x / scale, origin.y + circle.center.y / scale};
}
