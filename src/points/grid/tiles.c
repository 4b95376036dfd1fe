/*
 * tiles.c
 *    Which tiles can matter.
 *
 * Some shape covers a cell's heaviest point, and some shape covers 1/pieces of its weight; call
 * the larger the cell's promise. A shape touches at most c cells, so m - 1 shapes leave untouched
 * one of the c(m - 1) + 1 most promising. A shape that holds no more than the least of those
 * promises can therefore move there at no loss. So it is enough to keep the tiles around those
 * cells, and the tiles that reach more weight than that promise.
 *
 * That is cautious. A caller who will check the outcome can have more pruned.
 */
#include "points/grid/tiles.h"

#include "base/sort.h"

/* The address one step along each axis named in the corner's bits. */
static McAddress
step(McAddress address, int corner, int direction)
{
    for (int axis = 0; axis < 3; axis++)
        address.at[axis] += (int64_t) direction * (corner >> axis & 1);
    return address;
}

/* Tiles are listed by their first cell, and then by that cell's corner. */
static uint64_t
order_of(const McTiles *tiles, size_t tile)
{
    const uint32_t *cells = mc_tile_cells(tiles, tile);
    uint64_t corner = 0;

    while (cells[corner] == MC_NONE)
        corner++;
    return (uint64_t) cells[corner] * 8 + corner;
}

McAddress
mc_tile_address(const McTiles *tiles, const McCellMap *map, size_t tile)
{
    uint64_t order = order_of(tiles, tile);

    return step(map->addresses[order / 8], (int) (~order % 8) & (tiles->corners - 1), 1);
}

size_t
mc_tile_find(const McTiles *tiles, const McCellMap *map, McAddress address)
{
    McAddress low = step(address, tiles->corners - 1, -1);
    uint32_t cell = MC_NONE;
    int corner = -1;

    while (cell == MC_NONE && ++corner < tiles->corners)
        cell = mc_cell_map_find(map, step(low, corner, 1));

    uint64_t wanted = (uint64_t) cell * 8 + (uint64_t) corner;
    size_t first = 0, end = tiles->count;

    while (first < end)
    {
        size_t middle = first + (end - first) / 2;

        if (order_of(tiles, middle) < wanted)
            first = middle + 1;
        else
            end = middle;
    }
    return first < tiles->count && order_of(tiles, first) == wanted ? first : MC_NONE;
}

/* Marks the most promising cells and returns their least promise, or 0 if every tile is needed. */
static int64_t
mark_promising(McContext *context, const McTiles *tiles, size_t count, const McCensus *census,
               const uint32_t *order, McTileFilter filter, bool *promising)
{
    if (!mc_wants(context, MC_DOMINATED_TILES, true) || filter.pieces == 0 ||
        (uint64_t) filter.shapes > count / (size_t) tiles->corners)
        return 0;

    McPair *pairs = MC_NEW(context, McPair, count);
    size_t last = (size_t) tiles->corners * (size_t) (filter.shapes - 1);

    for (size_t i = 0; i < count; i++)
    {
        const McCensus *cell = &census[order[i]];

        pairs[i] =
            (McPair){~(uint64_t) MC_MAX(cell->heaviest, cell->weight / filter.pieces), order[i]};
        mc_work_at(context, i, 20);
    }
    mc_sort_pairs(context, pairs, count);
    for (size_t i = 0; i <= last; i++)
        promising[pairs[i].value] = true;

    int64_t least = (int64_t) ~pairs[last].key;

    mc_release(context, pairs);
    return least;
}

/*
 * The weight that a tile must reach to escape pruning. The more of the weight the heaviest
 * cells hold, the more the shapes take from each other, and the less bold pruning could save.
 */
static int64_t
pruning_threshold(McContext *context, size_t count, const McCensus *census, McTileFilter filter)
{
    if (filter.pruning == 0 || (uint64_t) filter.shapes > count)
        return 0;

    McPair *pairs = MC_NEW(context, McPair, count);

    for (size_t cell = 0; cell < count; cell++)
        pairs[cell] = (McPair){~(uint64_t) census[cell].weight, cell};
    mc_sort_pairs(context, pairs, count);

    double last = (double) ~pairs[filter.shapes - 1].key;
    int64_t rest = 0, all = 0;

    for (size_t i = 0; i < count; i++)
    {
        all += (int64_t) ~pairs[i].key;
        rest += i < (size_t) filter.shapes ? 0 : (int64_t) ~pairs[i].key;
    }
    mc_release(context, pairs);
    return rest > 0 ? (int64_t) (filter.pruning * last * ((double) rest / (double) all)) : 0;
}

/* Lists the tiles by the cells' old numbers. A tile is found from the first of its cells. */
static void
list_tiles(McContext *context, McTiles *tiles, const McCellMap *map, const McCensus *census,
           const uint32_t *order, McTileFilter filter, bool *active)
{
    bool *promising = MC_NEW_ZERO(context, bool, map->count);
    int64_t least = mark_promising(context, tiles, map->count, census, order, filter, promising);
    int64_t threshold = pruning_threshold(context, map->count, census, filter);
    size_t capacity = 0, corners = (size_t) tiles->corners;

    for (size_t i = 0; i < map->count; i++)
    {
        mc_work(context, 30 * corners);
        for (int own = 0; own < tiles->corners; own++)
        {
            McAddress low = step(map->addresses[order[i]], own, -1);
            uint32_t cells[8];
            int64_t weight = 0;
            bool wanted = false;
            int corner = 0;

            for (; corner < tiles->corners; corner++)
            {
                cells[corner] =
                    corner == own ? order[i] : mc_cell_map_find(map, step(low, corner, 1));
                if (cells[corner] == MC_NONE)
                    continue;
                if (corner < own)
                    break;
                weight += census[cells[corner]].weight;
                wanted |= promising[cells[corner]];
            }
            if (corner < own || (!wanted && weight <= least))
                continue;
            if (!wanted && weight <= threshold)
            {
                tiles->pruned = MC_MAX(tiles->pruned, weight);
                continue;
            }
            MC_RESERVE(context, tiles->cells, capacity, (tiles->count + 1) * corners);
            memcpy(tiles->cells + tiles->count++ * corners, cells, corners * sizeof *cells);
            for (corner = 0; corner < tiles->corners; corner++)
                if (cells[corner] != MC_NONE)
                    active[cells[corner]] = true;
        }
    }
    mc_release(context, promising);
}

uint32_t *
mc_tiles_choose(McContext *context, McTiles *tiles, McCellMap *map, const McCensus *census,
                McTileFilter filter, size_t *active_count)
{
    size_t count = map->count;
    uint32_t *order = mc_cell_map_order(context, map);
    bool *active = MC_NEW_ZERO(context, bool, count);

    tiles->shapes = filter.shapes;
    if (filter.shapes > 0)
        list_tiles(context, tiles, map, census, order, filter, active);
    for (size_t i = 0; i < count; i++)
        *active_count += active[i];

    uint32_t *renumbered = MC_NEW(context, uint32_t, count);
    uint32_t next[2] = {(uint32_t) *active_count, 0};

    for (size_t i = 0; i < count; i++)
    {
        renumbered[order[i]] = next[active[order[i]]]++;
        mc_work_at(context, i, 10);
    }
    for (size_t i = 0; i < tiles->count * (size_t) tiles->corners; i++)
    {
        if (tiles->cells[i] != MC_NONE)
            tiles->cells[i] = renumbered[tiles->cells[i]];
        mc_work_at(context, i, 5);
    }
    mc_release(context, order);
    mc_release(context, active);
    mc_cell_map_renumber(context, map, renumbered);
    return renumbered;
}
