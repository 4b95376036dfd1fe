/*
 * projection.c
 *    In the plane a projection is the frame itself, moved to the anchor. On the Earth it is a plane
 *    through the surface below the anchor, projected from the Earth's centre, which has no seam
 *    at a pole or at the antimeridian.
 */
#include "shapes/projection.h"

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
project(const McFrame *frame, const McProjection *projection, double u, double v, double at[3])
{
    for (int axis = 0; axis < 3; axis++)
        at[axis] = projection->origin[axis] + u * projection->across[0][axis] +
                   v * projection->across[1][axis];

    double factor = to_surface(frame, at);

    for (int axis = 0; axis < 3; axis++)
        at[axis] *= factor;
    at[2] += frame->middle_z;
}

static void
find_plane(const McFrame *frame, McProjection *projection)
{
    double up[3] = {projection->anchor[0], projection->anchor[1],
                    projection->anchor[2] - frame->middle_z};
    double height = sqrt(mc_dot(up, up)), factor = to_surface(frame, up);
    double *first = projection->across[0], *second = projection->across[1];
    int flattest = 0;

    for (int axis = 0; axis < 3; axis++)
    {
        projection->origin[axis] = up[axis] * factor;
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

/* How far the projection must go to hold all of the surface that is in the tile's cube. */
static double
earth_half(const McFrame *frame, const McProjection *projection)
{
    double shadow = 0, lowest = sqrt(frame->polar * frame->polar - 0.75);

    for (int i = 0; i < 2; i++)
        shadow = fmax(shadow, (fabs(projection->across[i][0]) + fabs(projection->across[i][1]) +
                               fabs(projection->across[i][2])) /
                                  2);
    return shadow * frame->equatorial / lowest;
}

McProjection
mc_projection_of_tile(const McShape *shape, McAddress tile)
{
    McProjection projection = {
        .anchor = {(double) tile.at[0], (double) tile.at[1], (double) tile.at[2]}, .half = 0.5};

    if (shape->frame.dimensions == 3)
    {
        /* A tile at the Earth's very centre holds no surface, and any plane will do. */
        if (tile.at[0] == 0 && tile.at[1] == 0 && projection.anchor[2] == shape->frame.middle_z)
            projection.anchor[2] += 1e-9;
        find_plane(&shape->frame, &projection);
        projection.half = earth_half(&shape->frame, &projection);
        projection.home = mc_projection_center(shape, &projection, 0, 0);
    }
    else
        projection.home = mc_frame_unmap(&shape->frame, projection.anchor);
    projection.half += mc_frame_noise(&shape->frame, projection.home);
    projection.band = mc_shape_band(shape, projection.home);
    return projection;
}

McProjection
mc_projection_of_site(const McShape *shape, const McSite *site)
{
    McProjection projection = {.anchor = {site->at[0], site->at[1], site->at[2]},
                               .home = site->center,
                               .band = mc_shape_band(shape, site->center)};

    if (shape->frame.dimensions == 3)
        find_plane(&shape->frame, &projection);
    return projection;
}

McVertex
mc_projection_center(const McShape *shape, const McProjection *projection, double u, double v)
{
    double at[3] = {u, v, 0};

    if (shape->frame.dimensions == 3)
    {
        project(&shape->frame, projection, u, v, at);
        return mc_frame_unmap(&shape->frame, at);
    }

    McVertex move = mc_frame_unmap(&shape->frame, at);

    return (McVertex){projection->home.x + move.x, projection->home.y + move.y};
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
mc_projection_stretch(const McShape *shape, McSquare square)
{
    if (shape->frame.dimensions == 2)
        return 1;

    double u = MC_MAX(fabs(square.u) - square.half, 0), v = MC_MAX(fabs(square.v) - square.half, 0);

    return MC_PROJECTION_STRETCH /
           sqrt(1 + (u * u + v * v) / (shape->frame.equatorial * shape->frame.equatorial));
}

void
mc_projection_lanes(const McShape *shape, const McProjection *projection, const double u[MC_LANES],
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

        project(&shape->frame, projection, u[lane], v[lane], at);
        for (int axis = 0; axis < 3; axis++)
            lanes->at[axis][lane] = (float) (at[axis] - projection->anchor[axis]);
    }
}
