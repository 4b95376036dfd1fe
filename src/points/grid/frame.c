/*
 * frame.c
 *    Between the user's coordinates and the solver's.
 */
#include "points/grid/frame.h"

#include <float.h>

/* Covers the rounding of a spread's own arithmetic. */
#define SPREAD_SAFETY (1 + 1e-12)

void
mc_frame_map_earth(const McFrame *frame, McVertex place, double at[3])
{
    double longitude = (fabs(place.x) > 360 ? fmod(place.x, 360) : place.x) * MC_RADIANS;
    double latitude = place.y * MC_RADIANS;
    double across = frame->equatorial * cos(latitude), up = frame->polar * sin(latitude);
    double inverse = 1 / sqrt(across * across + up * up);
    double fixed[3] = {frame->equatorial * across * inverse * cos(longitude),
                       frame->equatorial * across * inverse * sin(longitude),
                       frame->polar * up * inverse};

    for (int i = 0; i < 3; i++)
        at[i] = frame->axes[i][0] * fixed[0] + frame->axes[i][1] * fixed[1] +
                frame->axes[i][2] * fixed[2];
    at[2] += frame->middle_z;
}

McVertex
mc_frame_unmap(const McFrame *frame, const double at[3])
{
    if (frame->dimensions == 2)
        return (McVertex){frame->backward[0][0] * at[0] + frame->backward[0][1] * at[1],
                          frame->backward[1][0] * at[0] + frame->backward[1][1] * at[1]};

    double fixed[3], squash = frame->polar / frame->equatorial;

    for (int i = 0; i < 3; i++)
        fixed[i] = frame->axes[0][i] * at[0] + frame->axes[1][i] * at[1] +
                   frame->axes[2][i] * (at[2] - frame->middle_z);

    double across = sqrt(fixed[0] * fixed[0] + fixed[1] * fixed[1]);

    return (McVertex){atan2(fixed[1], fixed[0]) / MC_RADIANS,
                      atan2(fixed[2], squash * squash * across) / MC_RADIANS};
}

double
mc_frame_width(const McFrame *frame)
{
    const double(*backward)[2] = frame->backward;

    if (frame->dimensions == 3)
        return frame->side;
    return fmin(hypot(backward[0][0], backward[1][0]), hypot(backward[0][1], backward[1][1]));
}

/* The half sides, in cells, of a box with these half sides in the user's plane. */
static McVertex
stretch(const McFrame *frame, double x, double y)
{
    return (McVertex){fabs(frame->forward[0][0]) * x + fabs(frame->forward[0][1]) * y,
                      fabs(frame->forward[1][0]) * x + fabs(frame->forward[1][1]) * y};
}

double
mc_frame_noise(const McFrame *frame, McVertex place)
{
    if (frame->dimensions == 3)
        return 16 * DBL_EPSILON * frame->equatorial;

    McVertex size = stretch(frame, fabs(place.x), fabs(place.y));

    return 4 * DBL_EPSILON * (size.x > size.y ? size.x : size.y);
}

McVertex
mc_frame_spread(const McFrame *frame, const McView *view, size_t row)
{
    if (!view->extents)
        return (McVertex){0, 0};

    const McExtent *extent = &view->extents[row];
    const McPoint *point = &view->points[row];
    double x = fmax(extent->high_x - point->x, point->x - extent->low_x) * SPREAD_SAFETY;
    double y = fmax(extent->high_y - point->y, point->y - extent->low_y) * SPREAD_SAFETY;
    McVertex spread;

    if (frame->dimensions == 3)
    {
        /* No degree is longer than at the largest radius of curvature and the widest parallel. */
        double degree = frame->equatorial / frame->polar * frame->equatorial * MC_RADIANS;
        double widest = cos(fmax(fabs(point->y) - y, 0) * MC_RADIANS);

        spread = (McVertex){x * widest * degree, y * degree};
    }
    else
        spread = stretch(frame, x, y);
    if (frame->round)
        spread.x = spread.y = hypot(spread.x, spread.y);
    return spread;
}
