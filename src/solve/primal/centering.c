/*
 * centering.c
 *    Moves a free shape to where its points have the widest margin, which may bring in more points.
 *
 * Only the outermost covered points decide that, so the cost is one pass over the covered points,
 * and a fit of a few of them.
 */
#include "solve/primal/centering.h"

#include "oracle/outline.h"
#include "shapes/geodesic.h"
#include "solve/primal/easing.h"
#include "solve/primal/outermost.h"

/* A fit that loses merged points is repeated with their far sides, up to this often. */
#define FITS_MOST 8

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

bool
mc_center(const McProblem *problem, McSite *site, const McScan *scan, const McSiteIndex *others)
{
    size_t count;
    uint32_t *rows = mc_outermost_rows(problem->oracle->shape, problem->grid, site, scan, &count);
    McSite moved = *site;
    bool held = fit(problem, scan, rows, count, &moved);

    if (held && !mc_rules_admit(problem->oracle->allowed.rules, &moved, others))
        moved = mc_ease(&(McEasing){problem->oracle, others, rows, count}, site, &moved);
    if (held)
        *site = moved;
    mc_release(problem->context, rows);
    return held;
}
