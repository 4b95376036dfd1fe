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
 * That is cautious. A caller who will check the outcome can have more left out, on a guess.
 */
#include "points/tiles.h"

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
order_of(const McGrid *grid, size_t tile)
{
    const uint32_t *cells = mc_tile_cells(grid, tile);
    uint64_t corner = 0;

    while (cells[corner] == MC_NONE)
        corner++;
    return (uint64_t) cells[corner] * 8 + corner;
}

McAddress
mc_tile_address(const McGrid *grid, size_t tile)
{
    uint64_t order = order_of(grid, tile);

    return step(grid->cells.addresses[order / 8], (int) (~order % 8) & (grid->corners - 1), 1);
}

size_t
mc_tile_find(const McGrid *grid, McAddress address)
{
    McAddress low = step(address, grid->corners - 1, -1);
    uint32_t cell = MC_NONE;
    int corner = -1;

    while (cell == MC_NONE && ++corner < grid->corners)
        cell = mc_atlas_find(&grid->cells, step(low, corner, 1));

    uint64_t wanted = (uint64_t) cell * 8 + (uint64_t) corner;
    size_t first = 0, end = grid->tile_count;

    while (first < end)
    {
        size_t middle = first + (end - first) / 2;

        if (order_of(grid, middle) < wanted)
            first = middle + 1;
        else
            end = middle;
    }
    mc_work(grid->context, 100);
    return first < grid->tile_count && order_of(grid, first) == wanted ? first : MC_NONE;
}

/* Marks the most promising cells and returns their least promise, or 0 if every tile is needed. */
static int64_t
mark_promising(const McGrid *grid, const McCensus *census, const uint32_t *order, McDemand demand,
               bool *promising)
{
    size_t count = grid->cells.count;

    if (!mc_wants(grid->context, MC_DOMINATED_TILES, true) || demand.pieces == 0 ||
        (uint64_t) demand.shapes > count / (size_t) grid->corners)
        return 0;

    McPair *pairs = MC_NEW(grid->context, McPair, count);
    size_t last = (size_t) grid->corners * (size_t) (demand.shapes - 1);

    for (size_t i = 0; i < count; i++)
    {
        const McCensus *cell = &census[order[i]];

        pairs[i] =
            (McPair){~(uint64_t) MC_MAX(cell->heaviest, cell->weight / demand.pieces), order[i]};
        mc_work_at(grid->context, i, 20);
    }
    mc_sort_pairs(grid->context, pairs, count);
    for (size_t i = 0; i <= last; i++)
        promising[pairs[i].value] = true;

    int64_t least = (int64_t) ~pairs[last].key;

    mc_release(grid->context, pairs);
    return least;
}

/*
 * The weight that a tile must reach if the guess is right. The more of the weight the heaviest
 * cells hold, the more the shapes take from each other, and the less a bold guess could save.
 */
static int64_t
guess_least(const McGrid *grid, const McCensus *census, McDemand demand)
{
    size_t count = grid->cells.count;

    if (demand.guess == 0 || (uint64_t) demand.shapes > count)
        return 0;

    McPair *pairs = MC_NEW(grid->context, McPair, count);

    for (size_t cell = 0; cell < count; cell++)
        pairs[cell] = (McPair){~(uint64_t) census[cell].weight, cell};
    mc_sort_pairs(grid->context, pairs, count);

    double last = (double) ~pairs[demand.shapes - 1].key;
    int64_t rest = 0;

    for (size_t i = (size_t) demand.shapes; i < count; i++)
        rest += (int64_t) ~pairs[i].key;
    mc_release(grid->context, pairs);
    return rest > 0 ? (int64_t) (demand.guess * last * ((double) rest / (double) grid->whole)) : 0;
}

/* Lists the tiles by the cells' old numbers. A tile is found from the first of its cells. */
static void
list_tiles(McGrid *grid, const McCensus *census, const uint32_t *order, McDemand demand,
           bool *awake)
{
    McContext *context = grid->context;
    bool *promising = MC_NEW_ZERO(context, bool, grid->cells.count);
    int64_t least = mark_promising(grid, census, order, demand, promising);
    int64_t guessed = guess_least(grid, census, demand);
    size_t capacity = 0, corners = (size_t) grid->corners;

    for (size_t i = 0; i < grid->cells.count; i++)
    {
        mc_work(context, 30 * corners);
        for (int own = 0; own < grid->corners; own++)
        {
            McAddress low = step(grid->cells.addresses[order[i]], own, -1);
            uint32_t cells[8];
            int64_t weight = 0;
            bool wanted = false;
            int corner = 0;

            for (; corner < grid->corners; corner++)
            {
                cells[corner] =
                    corner == own ? order[i] : mc_atlas_find(&grid->cells, step(low, corner, 1));
                if (cells[corner] == MC_NONE)
                    continue;
                if (corner < own)
                    break;
                weight += census[cells[corner]].weight;
                wanted |= promising[cells[corner]];
            }
            if (corner < own || (!wanted && weight <= least))
                continue;
            if (!wanted && weight <= guessed)
            {
                grid->overlooked = MC_MAX(grid->overlooked, weight);
                continue;
            }
            MC_RESERVE(context, grid->tile_cells, capacity, (grid->tile_count + 1) * corners);
            memcpy(grid->tile_cells + grid->tile_count++ * corners, cells, corners * sizeof *cells);
            for (corner = 0; corner < grid->corners; corner++)
                if (cells[corner] != MC_NONE)
                    awake[cells[corner]] = true;
        }
    }
    mc_release(context, promising);
}

uint32_t *
mc_tiles_choose(McGrid *grid, const McCensus *census, McDemand demand)
{
    McContext *context = grid->context;
    size_t count = grid->cells.count;
    uint32_t *order = mc_atlas_order(context, &grid->cells);
    bool *awake = MC_NEW_ZERO(context, bool, count);

    if (demand.shapes > 0)
        list_tiles(grid, census, order, demand, awake);
    for (size_t i = 0; i < count; i++)
        grid->awake += awake[i];

    uint32_t *renumbered = MC_NEW(context, uint32_t, count);
    uint32_t next[2] = {(uint32_t) grid->awake, 0};

    for (size_t i = 0; i < count; i++)
    {
        renumbered[order[i]] = next[awake[order[i]]]++;
        mc_work_at(context, i, 10);
    }
    for (size_t i = 0; i < grid->tile_count * (size_t) grid->corners; i++)
    {
        if (grid->tile_cells[i] != MC_NONE)
            grid->tile_cells[i] = renumbered[grid->tile_cells[i]];
        mc_work_at(context, i, 5);
    }
    mc_release(context, order);
    mc_release(context, awake);
    mc_atlas_renumber(context, &grid->cells, renumbered);
    return renumbered;
}
