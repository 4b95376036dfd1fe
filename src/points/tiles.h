/*
 * tiles.h
 *    Choosing the tiles of a grid, and reading them.
 */
#ifndef MAXCOV_POINTS_TILES_H
#define MAXCOV_POINTS_TILES_H

#include "points/grid.h"

/* What the first pass over the rows learns about a cell. */
typedef struct McCensus
{
    int64_t weight, heaviest;
    uint32_t rows;
} McCensus;

/*
 * Lists the tiles that can matter, wakes their cells and numbers the cells afresh. Returns each
 * cell's new number, by its old one.
 */
extern uint32_t *mc_tiles_choose(McGrid *grid, const McCensus *census, McDemand demand);

static inline const uint32_t *
mc_tile_cells(const McGrid *grid, size_t tile)
{
    return grid->tile_cells + tile * (size_t) grid->corners;
}

/* The corner of cells at the tile's middle. */
extern McAddress mc_tile_address(const McGrid *grid, size_t tile);

/* The tile around a corner of cells, or MC_NONE. */
extern size_t mc_tile_find(const McGrid *grid, McAddress address);

/* The sum over the tile's cells of a weight that is kept for each cell. */
static inline int64_t
mc_tile_weight(const McGrid *grid, const int64_t *cell_weights, size_t tile)
{
    const uint32_t *cells = mc_tile_cells(grid, tile);
    int64_t sum = 0;

    for (int corner = 0; corner < grid->corners; corner++)
        if (cells[corner] != MC_NONE)
            sum += cell_weights[cells[corner]];
    return sum;
}

#endif
