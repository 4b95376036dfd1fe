/*
 * chart.c
 *    In the plane a chart is the frame itself, moved to the anchor. On the Earth it is a plane
 *    through the surface below the anchor, projected from the Earth's centre, which has no seam
 *    at a pole or at the antimeridian.
 */
#include "shapes/chart.h"

/* The factor that takes a vector from the Earth's centre to its surface. */
static inline double
to_surface(const McFrame *frame, const double vector[3])
{
    double north = vector[0] * frame->axes[0][2] + vector[1] * frame->axes[1][2] +
                   vector[2] * frame->axes[2][2];
    double squash = frame->equatorial / frame->polar;

    return frame->equatorial / sqrt(mc_dot(vector, vector) + north * north * (squash * squash - 1));
}

/* The centre at (u, v), in the frame. */
static inline void
project(const McFrame *frame, const McChart *chart, double u, double v, double at[3])
{
    for (int axis = 0; axis < 3; axis++)
        at[axis] = chart->origin[axis] + u * chart->across[0][axis] + v * chart->across[1][axis];

    double factor = to_surface(frame, at);

    for (int axis = 0; axis < 3; axis++)
        at[axis] *= factor;
    at[2] += frame->middle_z;
}

static void
find_plane(const McFrame *frame, McChart *chart)
{
    double up[3] = {chart->anchor[0], chart->anchor[1], chart->anchor[2] - frame->middle_z};
    double height = sqrt(mc_dot(up, up)), factor = to_surface(frame, up);
    double *first = chart->across[0], *second = chart->across[1];
    int flattest = 0;

    for (int axis = 0; axis < 3; axis++)
    {
        chart->origin[axis] = up[axis] * factor;
        up[axis] /= height;
        if (fabs(up[axis]) < fabs(up[flattest]))
            flattest = axis;
    }
    for (int axis = 0; axis < 3; axis++)
        first[axis] =
            ((axis == flattest) - up[flattest] * up[axis]) / sqrt(1 - up[flattest] * up[flattest]);
    for (int axis = 0; axis < 3; axis++)
        second[axis] =
            up[(axis + 1) % 3] * first[(axis + 2) % 3] - up[(axis + 2) % 3] * first[(axis + 1) % 3];
}

/* How far the chart must go to hold all of the surface that is in the tile's cube. */
static double
earth_half(const McFrame *frame, const McChart *chart)
{
    double shadow = 0, lowest = sqrt(frame->polar * frame->polar - 0.75);

    for (int i = 0; i < 2; i++)
        shadow = fmax(shadow, (fabs(chart->across[i][0]) + fabs(chart->across[i][1]) +
                               fabs(chart->across[i][2])) /
                                  2);
    return shadow * frame->equatorial / lowest;
}

McChart
mc_chart_of_tile(const McShape *shape, McAddress tile)
{
    McChart chart = {.anchor = {(double) tile.at[0], (double) tile.at[1], (double) tile.at[2]},
                     .half = 0.5};

    if (shape->frame.dimensions == 3)
    {
        /* A tile at the Earth's very centre holds no surface, and any plane will do. */
        if (tile.at[0] == 0 && tile.at[1] == 0 && chart.anchor[2] == shape->frame.middle_z)
            chart.anchor[2] += 1e-9;
        find_plane(&shape->frame, &chart);
        chart.half = earth_half(&shape->frame, &chart);
        chart.home = mc_chart_center(shape, &chart, 0, 0);
    }
    else
        chart.home = mc_frame_unmap(&shape->frame, chart.anchor);
    chart.half += mc_frame_noise(&shape->frame, chart.home);
    chart.band = mc_shape_band(shape, chart.home);
    return chart;
}

McChart
mc_chart_of_site(const McShape *shape, const McSite *site)
{
    McChart chart = {.anchor = {site->at[0], site->at[1], site->at[2]},
                     .home = site->center,
                     .band = mc_shape_band(shape, site->center)};

    if (shape->frame.dimensions == 3)
        find_plane(&shape->frame, &chart);
    return chart;
}

McVertex
mc_chart_center(const McShape *shape, const McChart *chart, double u, double v)
{
    double at[3] = {u, v, 0};

    if (shape->frame.dimensions == 3)
    {
        project(&shape->frame, chart, u, v, at);
        return mc_frame_unmap(&shape->frame, at);
    }

    McVertex move = mc_frame_unmap(&shape->frame, at);

    return (McVertex){chart->home.x + move.x, chart->home.y + move.y};
}

McSite
mc_site_between(const McShape *shape, const McSite *from, McVertex to, double part)
{
    McVertex start = from->center;
    double at[3];

    if (shape->frame.dimensions == 2)
        return mc_shape_site(shape, (McVertex){start.x + part * (to.x - start.x),
                                               start.y + part * (to.y - start.y)});
    mc_frame_map(&shape->frame, to, at);
    for (int axis = 0; axis < 3; axis++)
        at[axis] = from->at[axis] + part * (at[axis] - from->at[axis]);
    return mc_shape_site(shape, mc_frame_unmap(&shape->frame, at));
}

double
mc_chart_stretch(const McShape *shape, McSquare square)
{
    if (shape->frame.dimensions == 2)
        return 1;

    double u = MC_MAX(fabs(square.u) - square.half, 0), v = MC_MAX(fabs(square.v) - square.half, 0);

    return MC_CHART_STRETCH /
           sqrt(1 + (u * u + v * v) / (shape->frame.equatorial * shape->frame.equatorial));
}

void
mc_chart_lanes(const McShape *shape, const McChart *chart, const double u[MC_LANES],
               const double v[MC_LANES], McLanes *lanes)
{
    if (shape->frame.dimensions == 2)
    {
        for (int lane = 0; lane < MC_LANES; lane++)
        {
            lanes->at[0][lane] = (float) u[lane];
            lanes->at[1][lane] = (float) v[lane];
            lanes->at[2][lane] = 0;
        }
        return;
    }
    for (int lane = 0; lane < MC_LANES; lane++)
    {
        double at[3];

        project(&shape->frame, chart, u[lane], v[lane], at);
        for (int axis = 0; axis < 3; axis++)
            lanes->at[axis][lane] = (float) (at[axis] - chart->anchor[axis]);
    }
}
