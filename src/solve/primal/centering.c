/*
 * centering.c
 *    Only the outermost covered points decide where a shape's middle is.
 *
 * A shape over many points is usually pinned by a few dozen next to its boundary, so those are
 * tried first.
 */
#include "solve/primal/centering.h"

#include "oracle/outline.h"
#include "shapes/projection.h"
#include "shapes/geodesic.h"
#include "solve/primal/easing.h"
#include "solve/primal/outermost.h"

/* A rim's first skin, in cells, is this over the covered points, and well above their rounding. */
#define RIM_FIRST_SKIN 12.0
#define RIM_BANDS 16.0

/* A rim that does not pin the shape is widened, until it would be no quicker than the hull. */
#define RIM_GROWTH 4
#define RIM_TRIES 3
#define RIM_SKIN_MOST 0.1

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

/* Whether a step of so many cells, either way along either axis, loses one of the rows. */
static bool
is_pinned(const McOracle *oracle, const McSite *site, const uint32_t *rows, size_t count,
          double step)
{
    const McShape *shape = oracle->shape;
    McProjection projection = mc_projection_of_site(shape, site);

    for (int way = 0; way < 4; way++)
    {
        double along = way & 1 ? step : -step;
        McVertex center =
            mc_projection_center(shape, &projection, way & 2 ? along : 0, way & 2 ? 0 : along);
        size_t held = 0;

        while (held < count && mc_shape_claims(shape, center, rows[held], MC_INSIDE, oracle->lines))
            held++;
        if (held == count)
            return false;
    }
    return true;
}

/*
 * Fits the points within `skin` of the boundary. If that moves the site by under half the skin, the
 * others stay half of it inside. If it is also pinned to within that half, they decide nothing.
 */
static bool
fit_rim(const McProblem *problem, double skin, McSite *site)
{
    const McShape *shape = problem->oracle->shape;
    McScan scan = {0};
    uint32_t *rows = NULL;
    size_t count = 0, capacity = 0;
    McSite moved = *site;
    double move[3];

    mc_scan(problem->oracle, problem->grid, &problem->grid->exact, site,
            (McRule){MC_INSIDE, (float) skin, true, NULL}, &scan);
    MC_EACH_POINT (point, &scan, block->inside & block->near)
    {
        MC_RESERVE(shape->context, rows, capacity, count + 1);
        rows[count++] = mc_grid_row(problem->grid, point);
    }

    bool found = count > 0 && fit(problem, &scan, rows, count, &moved);

    for (int axis = 0; axis < 3; axis++)
        move[axis] = moved.at[axis] - site->at[axis];
    found = found && mc_dot(move, move) < skin * skin / 4 &&
            is_pinned(problem->oracle, &moved, rows, count, skin / 2);
    if (found)
        *site = moved;
    mc_release(shape->context, rows);
    mc_release(shape->context, scan.blocks);
    return found;
}

static bool
center_on_rim(const McProblem *problem, McSite *site, size_t covered, const McSiteIndex *others)
{
    const McShape *shape = problem->oracle->shape;
    double skin =
        fmax(RIM_FIRST_SKIN / (double) covered, RIM_BANDS * mc_shape_band(shape, site->center));
    McSite moved = *site;

    if (shape->view->extents || !mc_wants(shape->context, MC_RIM_FIRST, skin <= RIM_SKIN_MOST))
        return false;
    skin = fmin(skin, RIM_SKIN_MOST);
    for (int tries = 1; !fit_rim(problem, skin, &moved); tries++)
        if ((skin *= RIM_GROWTH) > RIM_SKIN_MOST || tries == RIM_TRIES)
            return false;
    if (!mc_rules_admit(problem->oracle->allowed.rules, &moved, others))
        return false;
    mc_note_use(shape->context, MC_RIM_FIRST);
    *site = moved;
    return true;
}

bool
mc_center(const McProblem *problem, McSite *site, const McScan *scan, const McSiteIndex *others)
{
    if (center_on_rim(problem, site, mc_scan_size(scan), others))
        return true;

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
