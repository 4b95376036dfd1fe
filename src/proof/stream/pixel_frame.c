/*
 * pixel_frame.c
 *    The lattice depends only on the shape, since the first pass knows nothing of the rows.
 */
#include "proof/stream/pixel_frame.h"

#include "shapes/kinds.h"

/* A little under what shapes/cap.c allows for a cell's side, in the Earth's radii. */
#define CELL_RADII_MOST 1.08

/*
 * A box that is a whole number of subpixels wide would seem to touch two more, unless the search
 * went very deep. With the lattice so much wider it touches one more, whatever the split.
 */
#define STRAIGHT_STRETCH (1 + 1.0 / 640)

McPixelFrame
mc_pixel_frame(McContext *context, const McTemplate *template)
{
    McShape *shape = mc_shape_create(context, template, &(McView){0}, false);
    McPixelFrame frame = {.frame = shape->frame, .zoom = shape->zoom};
    double degree = shape->frame.equatorial * MC_RADIANS;
    double stretch = shape->frame.round ? 1 : STRAIGHT_STRETCH;

    frame.zoom *= stretch;
    for (int i = 0; i < 4; i++)
    {
        frame.frame.forward[i / 2][i % 2] /= stretch;
        frame.frame.backward[i / 2][i % 2] *= stretch;
    }
    if (shape->frame.dimensions == 2)
        memcpy(frame.lattice.forward, frame.frame.forward, sizeof frame.lattice.forward);
    else
        frame.lattice = (McLattice){{{degree, 0}, {0, degree}}};
    mc_shape_destroy(shape);
    return frame;
}

McVertex
mc_pixel_middle(const McPixelFrame *frame, McAddress pixel, int shift)
{
    double at[3] = {((double) pixel.at[0] + 0.5) * mc_pixel_side(shift),
                    ((double) pixel.at[1] + 0.5) * mc_pixel_side(shift), 0};
    double degree = frame->lattice.forward[0][0];

    return frame->frame.dimensions == 2 ? mc_frame_unmap(&frame->frame, at)
                                        : (McVertex){at[0] / degree, at[1] / degree};
}

double
mc_pixel_reach(const McPixelFrame *frame, McAddress pixel, int shift)
{
    double half = mc_pixel_side(shift) / 2;

    if (frame->frame.dimensions == 2)
        return frame->frame.round ? half * sqrt(2) : half;

    McVertex middle = mc_pixel_middle(frame, pixel, shift);
    double degrees = half / frame->lattice.forward[0][0];
    McExtent extent = {middle.x - degrees, middle.y - degrees, middle.x + degrees,
                       middle.y + degrees};
    McView view = {1, &(McPoint){middle.x, middle.y, 1}, &extent, .total_weight = 1};

    return mc_frame_spread(&frame->frame, &view, 0).x;
}

bool
mc_pixels_fit(const McPixelFrame *frame, int shift)
{
    return frame->frame.dimensions == 2 ||
           1 + 2 * mc_pixel_reach(frame, (McAddress){{0, 0, 0}}, shift) <=
               CELL_RADII_MOST * frame->frame.polar;
}
