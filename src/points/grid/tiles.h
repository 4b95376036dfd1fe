/*
 * tiles.h
 *    Choosing the tiles in which centres are sought, and reading them.
 *
 * A tile is a unit square (or cube) of centres around a corner of cells, so a shape centred in it
 * reaches just the 4 (or 8) cells that meet there.
 */
#ifndef MAXCOV_POINTS_GRID_TILES_H
#define MAXCOV_POINTS_GRID_TILES_H

#include "points/grid/cell_map.h"

typedef struct McTiles
{
    int corners; /* cells around a tile */
    size_t count;
    int64_t shapes;  /* tiles were left out that cannot matter for up to so many */
    uint32_t *cells; /* `corners` for each tile; MC_NONE where there is no point */
    int64_t pruned;  /* the most weight that a pruned tile reaches, or 0 */
} McTiles;

/* What is known of the shapes to come, for leaving tiles out. */
typedef struct McTileFilter
{
    int64_t shapes; /* at most this many; 0 leaves out every tile */
    int64_t pieces; /* this many shapes cover any cell; 0 if not known, which keeps every tile */

    /*
     * If not 0, tiles that are probably too light are pruned as well: unless the shapes site_index,
     * the last is taken to add this fraction of what the last of as many cells weighs.
     */
    double pruning;
} McTileFilter;

/* What the first pass over the rows learns about a cell. */
typedef struct McCensus
{
    int64_t weight, heaviest;
    uint32_t rows;
} McCensus;

/*
 * Lists the tiles that can matter; `corners` must be set. Numbers the cells afresh, starting with
 * the `active` ones that those tiles reach, and returns each cell's new number by its old one.
 */
extern uint32_t *mc_tiles_choose(McContext *context, McTiles *tiles, McCellMap *map,
                                 const McCensus *census, McTileFilter filter, size_t *active);

static inline const uint32_t *
mc_tile_cells(const McTiles *tiles, size_t tile)
{
    return tiles->cells + tile * (size_t) tiles->corners;
}

/* The corner of cells at the tile's middle. */
extern McAddress mc_tile_address(const McTiles *tiles, const McCellMap *map, size_t tile);

/* The tile around a corner of cells, or MC_NONE. */
extern size_t mc_tile_find(const McTiles *tiles, const McCellMap *map, McAddress address);

/* The sum over the tile's cells of a weight that is kept for each cell. */
static inline int64_t
mc_tile_weight(const McTiles *tiles, const int64_t *cell_weights, size_t tile)
{
    const uint32_t *cells = mc_tile_cells(tiles, tile);
    int64_t sum = 0;

    for (int corner = 0; corner < tiles->corners; corner++)
        if (cells[corner] != MC_NONE)
            sum += cell_weights[cells[corner]];
    return sum;
}

#endif
