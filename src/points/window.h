/*
 * window.h
 *    Finding the cells of many rows without hashing each.
 *
 * A window remembers what the atlas has said of the planar cells near one place. Most data lies
 * wholly within it. It changes no result, so it may be centred on any cell.
 */
#ifndef MAXCOV_POINTS_WINDOW_H
#define MAXCOV_POINTS_WINDOW_H

#include "points/atlas.h"

/* In cells: a power of two. Its lines are a little longer, or they would share cache sets. */
#define MC_WINDOW_SIDE 512
#define MC_WINDOW_LINE (MC_WINDOW_SIDE + 16)

/* All zero is a window of no size. Release `numbers` when done, or if the atlas is renumbered. */
typedef struct McWindow
{
    int64_t low_x, low_y;
    uint64_t side;
    uint32_t *numbers; /* MC_NONE until the cell has been found */
} McWindow;

static inline McWindow
mc_window_around(McContext *context, McAddress middle)
{
    size_t count = (size_t) MC_WINDOW_SIDE * MC_WINDOW_LINE;
    McWindow window = {middle.at[0] - MC_WINDOW_SIDE / 2, middle.at[1] - MC_WINDOW_SIDE / 2,
                       MC_WINDOW_SIDE, MC_NEW(context, uint32_t, count)};

    mc_fill(context, window.numbers, 0xff, count * sizeof *window.numbers);
    return window;
}

/* As mc_atlas_find(). */
static inline __attribute__((always_inline)) uint32_t
mc_window_find(const McWindow *window, const McAtlas *atlas, McAddress address)
{
    uint64_t x = (uint64_t) (address.at[0] - window->low_x);
    uint64_t y = (uint64_t) (address.at[1] - window->low_y);

    if ((x | y) >= window->side)
        return mc_atlas_find(atlas, address);

    uint32_t *number = &window->numbers[y * MC_WINDOW_LINE + x];

    if (*number == MC_NONE)
        *number = mc_atlas_find(atlas, address);
    return *number;
}

#endif
